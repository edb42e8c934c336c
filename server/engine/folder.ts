import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { FarglassError, toFailure } from '../../shared/errors.ts';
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

export type Ending = Omit<EngineExit, 'version'>;
export type Settings = EngineSettings & { rankSeconds: number };

const RANK_SECONDS = 120;

export class EngineFolder {
  constructor(readonly path: string) {}

  readSettings(): Settings {
    const settings = this.read<EngineSettings>(ENGINE_SETTINGS_FILE);
    const file = join(this.path, ENGINE_SETTINGS_FILE);
    if (!settings) {
      throw new FarglassError(`${hostname()} cannot read ${file}. The folder must be on storage that it mounts.`);
    }
    const { version, secret, ranks, threads } = settings;
    const counted = [ranks, threads].every((count) => Number.isInteger(count) && count > 0);
    if (version !== 1 || typeof secret !== 'string' || secret === '' || !counted) {
      throw new FarglassError(`${file} does not hold an engine's settings.`);
    }
    return { rankSeconds: RANK_SECONDS, ...settings };
  }

  /** A file system that is slow or failing does not count as a removal. */
  async settingsRemoved(): Promise<boolean> {
    return stat(join(this.path, ENGINE_SETTINGS_FILE)).then(
      () => false,
      (error: NodeJS.ErrnoException) => error.code === 'ENOENT',
    );
  }

  async takeCallback(): Promise<EngineCallback | undefined> {
    const file = join(this.path, ENGINE_CALLBACK_FILE);
    try {
      if (!(await readdir(this.path)).includes(ENGINE_CALLBACK_FILE)) return undefined;
      const text = await readFile(file, 'utf8');
      await rm(file);
      const callback: EngineCallback = JSON.parse(text);
      return Array.isArray(callback.addresses) ? callback : undefined;
    } catch {
      return undefined;
    }
  }

  readAddress(): EngineAddress | undefined {
    return this.read(ENGINE_ADDRESS_FILE);
  }

  readExit(): Ending | undefined {
    return this.read(ENGINE_EXIT_FILE);
  }

  writeAddress(address: Omit<EngineAddress, 'version'>): void {
    this.write(ENGINE_ADDRESS_FILE, address);
  }

  /** The first cause stands. */
  writeExit(ending: Ending): void {
    try {
      if (!existsSync(join(this.path, ENGINE_EXIT_FILE))) this.write(ENGINE_EXIT_FILE, ending);
    } catch {
      // The folder is gone or full. The cause is in the log as well.
    }
  }

  private read<Content>(name: string): Content | undefined {
    try {
      // Listing the folder makes an NFS client forget that the file was absent.
      if (!readdirSync(this.path).includes(name)) return undefined;
      return JSON.parse(readFileSync(join(this.path, name), 'utf8'));
    } catch {
      return undefined;
    }
  }

  private write(name: string, content: object): void {
    const file = join(this.path, name);
    const draft = `${file}.${hostname()}.${process.pid}`;
    try {
      writeFileSync(draft, JSON.stringify({ version: 1, ...content }), { mode: 0o600 });
      renameSync(draft, file);
    } catch (error) {
      throw new FarglassError(`${hostname()} cannot write ${file}: ${toFailure(error).message}`);
    }
  }
}
