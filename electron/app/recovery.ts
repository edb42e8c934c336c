import { randomBytes } from 'node:crypto';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { toFailure } from '../../shared/errors.ts';
import type { Scene } from '../../shared/scene/document.ts';
import { formatSession, parseSession } from '../../shared/scene/session-file.ts';
import { writeAtomically } from '../write-atomically.ts';

/*
 * While the app runs, its scene is kept in recovery/MACHINE.PID.OWNER.UNIQUE.farglass, a session file. One whose
 * process is gone is work to offer again, and OWNER is the mark on that run's jobs.
 */

interface LeftScene {
  scene: Scene;
  owner: string;
  savedAtMs: number;
  discard(): Promise<void>;
}

type Warn = (message: string) => void;

/** Playback changes the scene many times a second; a disk write for each would be waste. */
const REST_MS = 300;

const folderIn = (home: string): string => join(home, 'recovery');
const thisMachine = (): string => hostname().replace(/\W/g, '_');
const randomWord = (): string => randomBytes(6).toString('hex');

/** The newest scene that a killed run left. */
export async function findLeftScene(home: string, warn: Warn): Promise<LeftScene | undefined> {
  const found: LeftScene[] = [];
  for (const name of await readdir(folderIn(home)).catch(() => [])) {
    const file = join(folderIn(home), name);
    const [, machine, pid, owner] = /^(\w*)\.(\d+)\.(\w+)\.\w+\.farglass$/.exec(name) ?? [];
    // A laptop's name changes with its network, so a file under another name is offered too.
    if (!pid || (machine === thisMachine() && isAnotherProcess(Number(pid)))) continue;
    try {
      const scene = parseSession(file, await readFile(file));
      found.push({ scene, owner, savedAtMs: (await stat(file)).mtimeMs, discard: () => rm(file, { force: true }) });
    } catch (error) {
      warn(toFailure(error).message);
    }
  }
  return found.sort((a, b) => b.savedAtMs - a.savedAtMs)[0];
}

function isAnotherProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

export class SceneKeeper {
  private readonly file: string;
  private latest?: Scene;
  private writing?: Promise<void>;
  private warned = false;

  constructor(
    home: string,
    private readonly warn: Warn,
    readonly owner: string = randomWord(),
  ) {
    this.file = join(folderIn(home), `${thisMachine()}.${process.pid}.${owner}.${randomWord()}.farglass`);
  }

  keep(scene: Scene): void {
    this.latest = scene;
    this.writing ??= this.writeLatest();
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
