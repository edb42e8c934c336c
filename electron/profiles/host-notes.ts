import { copyFile, readFile } from 'node:fs/promises';
import { FarglassError } from '../../shared/errors.ts';
import type { EngineChoice } from '../../shared/protocol/hosts.ts';
import { decodeText } from '../../shared/text.ts';
import { writeAtomically } from '../write-atomically.ts';

const VERSION = 1;

/** What we remember of a host that is no part of its profile, and so is never exported. */
export interface HostNote {
  host: string;
  /** The shipped profile and VisIt's are left out. */
  hidden?: boolean;
  approvedCommands?: string[];
  lastChoice?: EngineChoice;
}

interface HostNotes {
  notes: HostNote[];
  problem?: string;
  newer?: boolean;
}

export async function readNotes(path: string): Promise<HostNotes> {
  try {
    const stored = JSON.parse(decodeText(await readFile(path)));
    if (stored?.version > VERSION) return { notes: [], newer: true, problem: `A newer Farglass wrote ${path}.` };
    return { notes: (await import('./note-schema.ts')).notesSchema(VERSION).parse(stored).hosts };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return { notes: [] };
    return { notes: [], problem: `${path} cannot be read, so remembered choices and approvals are not in use.` };
  }
}

/** Reads the file afresh, because the window and the command line may both be running. */
export async function changeNote(path: string, host: string, change: (note: HostNote) => HostNote): Promise<void> {
  const { notes, problem, newer } = await readNotes(path);
  if (newer) throw new FarglassError(`${problem} It is left as it is.`, { hint: 'Update Farglass.' });
  if (problem) await copyFile(path, `${path}.bak`).catch(() => undefined);
  const changed = change(notes.find((note) => note.host === host) ?? { host });
  const hosts = [...notes.filter((note) => note.host !== host), changed];
  await writeAtomically(path, `${JSON.stringify({ version: VERSION, hosts }, null, 2)}\n`, 0o600);
}
