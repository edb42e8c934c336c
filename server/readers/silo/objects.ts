import { posix } from 'node:path';
import type { NumericArray } from '../../../shared/values.ts';
import { type LazyArray, readAll } from '../assembly/lazy-array.ts';
import { cString } from '../hdf5/values.ts';
import { cannotRead } from '../io/failures.ts';

export type SiloType =
  | 'quadmesh'
  | 'ucdmesh'
  | 'pointmesh'
  | 'csgmesh'
  | 'variable'
  | 'pointvar'
  | 'material'
  | 'multimesh'
  | 'multivar'
  | 'multimat'
  | 'curve'
  | 'defvars'
  | 'other';

/** Numbers, text, or the name of an array. HDF5 files do not tell the last two apart. */
export type Member = number[] | string | { array: string };

/** What the two drivers have in common. Paths start at the file's root. */
export interface SiloFile {
  readonly path: string;
  list(directory: string): Promise<{ directories: string[]; objects: string[] }>;
  object(path: string): Promise<SiloObject | undefined>;
  array(path: string): Promise<LazyArray | undefined>;
}

const MAX_SMALL_ARRAY = 2 ** 22;
const MAX_TEXT = 2 ** 28;

export async function readText(array: LazyArray): Promise<string> {
  if (array.length > MAX_TEXT) throw new Error(`a list of names is longer than the limit of ${MAX_TEXT} bytes`);
  return cString(new Uint8Array(await readAll(array)));
}

/** Older files put a semicolon at both ends of a list. A line break stands for an absent name. */
export function splitNames(text: string, count?: number): string[] {
  const names = text.split(';');
  if (names[0] === '' && (count === undefined || names.length > count)) names.shift();
  return names.slice(0, count).map((name) => (name === '\n' ? '' : name));
}

export class SiloObject {
  constructor(
    readonly file: SiloFile,
    readonly path: string,
    readonly type: SiloType,
    private readonly members: Map<string, Member>,
  ) {}

  has(name: string): boolean {
    return this.members.has(name);
  }

  /** A name in this object's directory, as a path. */
  resolve(name: string): string {
    return posix.resolve(posix.dirname(this.path), name);
  }

  /** Members that are zero may be left out. */
  integer(name: string): number {
    const member = this.members.get(name);
    return Array.isArray(member) ? (member[0] ?? 0) : 0;
  }

  /** A short array, whether in the header or beside it. Empty where there is none. */
  async numbers(name: string): Promise<number[]> {
    const member = this.members.get(name);
    if (member === undefined || Array.isArray(member)) return member ?? [];
    const array = await this.array(name);
    if (array.length > MAX_SMALL_ARRAY) throw this.fail(`has more than the limit of ${MAX_SMALL_ARRAY} ${name}`);
    return Array.from(await readAll(array));
  }

  async text(name: string): Promise<string | undefined> {
    const member = this.members.get(name);
    if (member === undefined || Array.isArray(member)) return undefined;
    return (typeof member === 'string' ? member : await this.storedText(name)) || undefined;
  }

  /** Text that both drivers keep in an array. */
  async storedText(...names: string[]): Promise<string | undefined> {
    return names.some((name) => this.has(name)) ? readText(await this.array(...names)) : undefined;
  }

  async names(name: string, count: number): Promise<string[]> {
    const text = await this.storedText(name);
    return text === undefined ? [] : splitNames(text, count);
  }

  /** The first of the named arrays that it has. */
  async array(...names: string[]): Promise<LazyArray> {
    const member = names.map((name) => this.members.get(name)).find((found) => found !== undefined);
    const path =
      member === undefined || Array.isArray(member) ? undefined : typeof member === 'string' ? member : member.array;
    const array = path && (await this.file.array(this.resolve(path)));
    if (!array) throw this.fail(`lacks its array ${names[0]}`);
    return array;
  }

  async read(name: string, signal?: AbortSignal): Promise<NumericArray> {
    return readAll(await this.array(name), signal);
  }

  /** The object that a member names. */
  async linked(name: string): Promise<SiloObject | undefined> {
    const target = await this.text(name);
    if (target === undefined) return undefined;
    const object = await this.file.object(this.resolve(target));
    if (!object) throw this.fail(`needs the object ${target}, which is missing`);
    return object;
  }

  fail(cause: string, code?: string): Error {
    return cannotRead(this.file.path, `the object ${this.path} ${cause}`, code);
  }
}
