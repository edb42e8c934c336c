import { readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { Preferences, SourceAddress } from '../../shared/protocol/app.ts';
import { parseStored } from '../../shared/stored-json.ts';
import { writeAtomically } from '../write-atomically.ts';

const VERSION = 1;
const RECENT_LIMIT = 12;

const addresses = z.array(z.object({ host: z.string(), path: z.string() })).default([]);
const schema = z.looseObject({
  version: z.literal(VERSION),
  theme: z.enum(['auto', 'light', 'dark']).default('auto'),
  recentSources: addresses,
  recentFolders: addresses,
});

export class PreferenceStore {
  readonly state: Observable<Preferences> = new Observable<Preferences>(schema.parse({ version: VERSION }));
  private readonly file: string;
  private written: Promise<void> = Promise.resolve();

  constructor(
    home: string,
    private readonly warn: (message: string) => void,
  ) {
    this.file = join(home, 'preferences.json');
  }

  /** A file that cannot be read is set aside, so that the next save does not destroy it. */
  async load(): Promise<void> {
    const bytes = await readFile(this.file).catch(() => undefined);
    if (!bytes) return;
    try {
      this.state.set(parseStored(this.file, bytes, { noun: 'preferences file', version: VERSION, schema }));
    } catch (error) {
      const aside = `${this.file}.${Date.now()}.unread`;
      await rename(this.file, aside).catch(() => undefined);
      this.warn(`${toFailure(error).message} It is kept as ${aside}.`);
    }
  }

  update(changes: Partial<Preferences>): Promise<void> {
    this.state.set(schema.parse({ ...this.state.value, ...changes }));
    this.written = this.written
      .then(() => writeAtomically(this.file, `${JSON.stringify(this.state.value, null, 2)}\n`))
      .catch((error: unknown) => this.warn(toFailure(error).message));
    return this.written;
  }

  noteOpened({ host, path }: SourceAddress): Promise<void> {
    const first = (list: SourceAddress[], newest: string): SourceAddress[] =>
      [{ host, path: newest }, ...list.filter((old) => old.host !== host || old.path !== newest)].slice(
        0,
        RECENT_LIMIT,
      );
    const { recentSources, recentFolders } = this.state.value;
    const folder = path.replace(/(?<=.)[\\/][^\\/]*$|(?<=^\/)[^/]*$/, '');
    return this.update({ recentSources: first(recentSources, path), recentFolders: first(recentFolders, folder) });
  }
}
