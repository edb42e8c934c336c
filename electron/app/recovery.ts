import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { toFailure } from '../../shared/errors.ts';
import type { Scene } from '../../shared/scene/document.ts';
import { formatSession, parseSession } from '../../shared/scene/session-file.ts';
import { writeAtomically } from '../write-atomically.ts';

export interface LeftScene {
  scene: Scene;
  savedAtMs: number;
  discard(): Promise<void>;
}

/** Playback changes the scene many times a second; a disk write for each would be waste. */
const REST_MS = 300;

/** Keeps the scene on disk while the app runs. A file whose process is gone is work to offer again. */
export class Recovery {
  private readonly folder: string;
  private readonly machine = hostname().replace(/\W/g, '_');
  private readonly file: string;
  private latest?: Scene;
  private writing?: Promise<void>;
  private warned = false;

  constructor(
    home: string,
    private readonly warn: (message: string) => void,
  ) {
    this.folder = join(home, 'recovery');
    this.file = join(this.folder, `${this.machine}.${process.pid}.${Date.now()}.farglass`);
  }

  keep(scene: Scene): void {
    this.latest = scene;
    this.writing ??= this.writeLatest();
  }

  /** The newest scene that a killed run left. */
  async find(): Promise<LeftScene | undefined> {
    const found: LeftScene[] = [];
    for (const name of await readdir(this.folder).catch(() => [])) {
      const file = join(this.folder, name);
      const [, machine, pid] = /^(\w+)\.(\d+)\.\d+\.farglass$/.exec(name) ?? [];
      // A laptop's name changes with its network, so a file under another name is offered too.
      if (!pid || file === this.file || (machine === this.machine && isAnotherProcess(Number(pid)))) continue;
      try {
        const scene = parseSession(file, await readFile(file));
        found.push({ scene, savedAtMs: (await stat(file)).mtimeMs, discard: () => rm(file, { force: true }) });
      } catch (error) {
        this.warn(toFailure(error).message);
      }
    }
    return found.sort((a, b) => b.savedAtMs - a.savedAtMs)[0];
  }

  async flush(): Promise<void> {
    await this.writing;
  }

  /** After an orderly end there is nothing to recover. */
  async clear(): Promise<void> {
    this.latest = undefined;
    await this.writing;
    await rm(this.file, { force: true }).catch(() => undefined);
  }

  private async writeLatest(): Promise<void> {
    while (this.latest) {
      const scene = this.latest;
      this.latest = undefined;
      try {
        if (scene.sources.length === 0) await rm(this.file, { force: true });
        else await writeAtomically(this.file, formatSession(scene), 0o600);
      } catch (error) {
        if (!this.warned) this.warn(`The scene is not being kept for recovery. ${toFailure(error).message}`);
        this.warned = true;
      }
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    }
    this.writing = undefined;
  }
}

function isAnotherProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}
