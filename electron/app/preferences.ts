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
    return this.change(() => changes);
  }

  noteOpened({ host, path }: SourceAddress): Promise<void> {
    const first = (list: SourceAddress[], newest: string): SourceAddress[] =>
      [{ host, path: newest }, ...list.filter((old) => old.host !== host || old.path !== newest)].slice(
        0,
        RECENT_LIMIT,
      );
    const folder = path.replace(/(?<=.)[\\/][^\\/]*$|(?<=^\/)[^/]*$/, '');
    return this.change((now) => ({
      recentSources: first(now.recentSources, path),
      recentFolders: first(now.recentFolders, folder),
    }));
  }

  /** Reads the file again first, since another running copy may have changed it. */
  private change(changesTo: (now: Preferences) => Partial<Preferences>): Promise<void> {
    this.written = this.written
      .then(async () => {
        await this.load();
        this.state.set(schema.parse({ ...this.state.value, ...changesTo(this.state.value) }));
        await writeAtomically(this.file, `${JSON.stringify(this.state.value, null, 2)}\n`);
      })
      .catch((error: unknown) => this.warn(toFailure(error).message));
    return this.written;
  }
}
