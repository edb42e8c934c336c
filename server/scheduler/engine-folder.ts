import { randomUUID } from 'node:crypto';
import { link, mkdir, open, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Failure, FarglassError } from '../../shared/errors.ts';
import { jobName } from '../../shared/launch/place.ts';
import type { LaunchPlan } from '../../shared/launch/plan.ts';
import {
  ENGINE_ADDRESS_FILE,
  ENGINE_CALLBACK_FILE,
  ENGINE_EXIT_FILE,
  ENGINE_SETTINGS_FILE,
  type EngineAddress,
  type EngineCallback,
  type EngineExit,
  type EngineSettings,
} from '../../shared/protocol/engine-files.ts';
import type { EngineChoice } from '../../shared/protocol/hosts.ts';
import type { JobAddress } from './types.ts';

export interface LaunchRecord {
  version: 1;
  owner: string;
  choice: EngineChoice;
  kind: LaunchPlan['kind'];
  /** Absent in the first release, which had only Slurm. */
  scheduler?: LaunchPlan['scheduler'];
  /** Names the install that the job needs. */
  engineCommand: string[];
  scriptPath: string;
  logDirectory: string;
  submittedAtMs: number;
}

interface Files {
  'launch.json': LaunchRecord;
  /** The process that runs the submit command. Whoever creates this file has the one right to run it. */
  'launcher.json': { version: 1; pid: number; hostname: string };
  /** The submit command's exit status. */
  'status.json': { version: 1; status: number };
  'job.json': { version: 1 } & JobAddress;
  /** Outlives the engine by a day, so that a request that was delayed on its way starts nothing. */
  'ended.json': { version: 1; jobId?: string; failure: Failure };
  [ENGINE_SETTINGS_FILE]: EngineSettings;
  [ENGINE_ADDRESS_FILE]: EngineAddress;
  [ENGINE_EXIT_FILE]: EngineExit;
  [ENGINE_CALLBACK_FILE]: EngineCallback;
}

const ID_PATTERN = /^[0-9a-f]{12,32}$/;
const TAIL_BYTES = 16_384;
const TAIL_LINES = 20;

/** All that is known of one engine. Each file is written once, so login nodes need no lock between them. */
export class EngineFolder {
  readonly path: string;
  readonly jobName: string;

  constructor(
    root: string,
    readonly id: string,
  ) {
    if (!ID_PATTERN.test(id)) throw new FarglassError(`"${id}" does not name an engine.`);
    this.path = join(root, id);
    this.jobName = jobName(id);
  }

  static async all(root: string): Promise<EngineFolder[]> {
    const names = await readdir(root).catch(() => []);
    return names.filter((name) => ID_PATTERN.test(name)).map((name) => new EngineFolder(root, name));
  }

  async create(): Promise<void> {
    await mkdir(this.path, { recursive: true, mode: 0o700 });
  }

  /** Listing the folder also makes an NFS client notice files that another node has added. */
  names(): Promise<string[]> {
    return readdir(this.path).catch(() => []);
  }

  async read<Name extends keyof Files>(name: Name): Promise<Files[Name] | undefined> {
    try {
      const content = JSON.parse(await readFile(join(this.path, name), 'utf8')) as Files[Name];
      return content.version === 1 ? content : undefined;
    } catch {
      return undefined;
    }
  }

  /** Returns false, and changes nothing, if the file is there already. */
  async writeOnce<Name extends keyof Files>(name: Name, content: Files[Name]): Promise<boolean> {
    const target = join(this.path, name);
    const temporary = join(this.path, `.${randomUUID()}`);
    const write = (path: string): Promise<void> =>
      writeFile(path, JSON.stringify(content), { mode: 0o600, flag: 'wx' });
    try {
      await write(temporary);
      // Some file systems have no hard links.
      await link(temporary, target).catch(() => write(target));
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
      throw error;
    } finally {
      await rm(temporary, { force: true });
    }
  }

  /** An engine ends when its settings are gone, and one that starts without them ends at once. */
  revoke(): Promise<void> {
    return this.delete(ENGINE_SETTINGS_FILE);
  }

  async delete(name: keyof Files): Promise<void> {
    await rm(join(this.path, name), { force: true });
  }

  /** The end of what the submit command printed. */
  output(stream: 'stdout' | 'stderr'): Promise<string> {
    return tail(join(this.path, stream)).then((text) => text ?? '');
  }

  async idleMs(): Promise<number> {
    return Date.now() - (await stat(this.path)).mtimeMs;
  }

  async remove(): Promise<void> {
    await rm(this.path, { recursive: true, force: true });
  }
}

/** The last lines of a file, or undefined if it cannot be read. */
export async function tail(path: string): Promise<string | undefined> {
  const file = await open(path).catch(() => undefined);
  if (!file) return undefined;
  try {
    const start = Math.max(0, (await file.stat()).size - TAIL_BYTES);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(TAIL_BYTES), 0, TAIL_BYTES, start);
    const lines = buffer.toString('utf8', 0, bytesRead).trim().split('\n');
    // Node follows a fatal error with a native stack trace, which would push the cause out of sight.
    return lines
      .filter((line) => !/^ *\d+: 0x/.test(line))
      .slice(-TAIL_LINES)
      .join('\n');
  } catch {
    return undefined;
  } finally {
    await file.close();
  }
}
