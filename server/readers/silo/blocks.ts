import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import { readAll } from '../assembly/lazy-array.ts';
import { Hdf5File } from '../hdf5/file.ts';
import { hasHdf5Signature } from '../hdf5/signature.ts';
import { cannotRead } from '../io/failures.ts';
import { readUpTo, withFile } from '../io/input-file.ts';
import { Hdf5SiloFile } from './hdf5-driver.ts';
import { arraysOfScheme, nameFromScheme, type SchemeArrays } from './name-scheme.ts';
import { readText, type SiloFile, type SiloObject, splitNames } from './objects.ts';
import { PdbSiloFile } from './pdb-driver.ts';

/** Where an object is. `file` is absent for the root file. */
export interface Place {
  file?: string;
  path: string;
}

/** The blocks of a multi-block object, or the one block of a plain object. */
export interface Blocks {
  count: number;
  /** Undefined for an empty block. */
  place(index: number): Place | undefined;
}

const MAX_BLOCKS = 2 ** 24;
const LIST_MEMBERS: Record<string, [count: string, names: string]> = {
  multimesh: ['nblocks', 'meshnames'],
  multivar: ['nvars', 'varnames'],
  multimat: ['nmats', 'matnames'],
};

export function isMultiBlock({ type }: SiloObject): boolean {
  return type in LIST_MEMBERS;
}

/** `path`, `/path` or `file:path`, as written in the given object. */
export function placeOf(name: string, from: SiloObject): Place {
  const colon = name.lastIndexOf(':');
  if (colon < 0) return { path: from.resolve(name) };
  return { file: name.slice(0, colon) || undefined, path: `/${name.slice(colon + 1)}`.replace(/\/+/g, '/') };
}

export async function blocksOf(object: SiloObject): Promise<Blocks> {
  if (!isMultiBlock(object)) return { count: 1, place: () => ({ path: object.path }) };
  const [countMember, namesMember] = LIST_MEMBERS[object.type];
  const count = object.integer(countMember);
  if (!(count >= 0 && count <= MAX_BLOCKS)) throw object.fail(`has ${count} blocks; the limit is ${MAX_BLOCKS}`);
  const nameOf = object.has(namesMember) ? await listedNames(object, namesMember, count) : await schemeNames(object);
  return {
    count,
    place(index) {
      const name = index < count ? nameOf(index) : 'EMPTY';
      return name === 'EMPTY' || name === '' ? undefined : placeOf(name, object);
    },
  };
}

async function listedNames(object: SiloObject, member: string, count: number): Promise<(index: number) => string> {
  const names = await object.names(member, count);
  if (names.length < count) throw object.fail(`names ${names.length} of its ${count} blocks`);
  return (index) => names[index];
}

async function schemeNames(object: SiloObject): Promise<(index: number) => string> {
  const fileScheme = await object.storedText('file_ns_name', 'file_ns');
  const blockScheme = await object.storedText('block_ns_name', 'block_ns');
  if (!blockScheme) throw object.fail('has neither a list of blocks nor a name scheme');
  const empty = new Set(await object.numbers('empty_list'));
  const arrays: SchemeArrays = new Map();
  for (const name of [fileScheme, blockScheme].flatMap((scheme) => (scheme ? arraysOfScheme(scheme) : []))) {
    const array = await object.file.array(object.resolve(name.slice(1)));
    if (!array) throw object.fail(`needs the array ${name.slice(1)}, which is missing`);
    arrays.set(name, name[0] === '#' ? await readAll(array) : splitNames(await readText(array)));
  }
  return (index) => {
    if (empty.has(index)) return 'EMPTY';
    const block = nameFromScheme(blockScheme, index, arrays);
    return fileScheme && block !== 'EMPTY' ? `${nameFromScheme(fileScheme, index, arrays)}:${block}` : block;
  };
}

/** A root file and the files that it names, which may use either driver. */
export class SiloFiles {
  private readonly opened = new LRUCache<string, SiloFile>({ max: 16 });

  constructor(readonly root: SiloFile) {}

  async object({ file: name, path }: Place): Promise<SiloObject> {
    const file = name === undefined ? this.root : await this.open(name);
    const object = await file.object(path);
    if (!object) throw cannotRead(file.path, `it has no object ${path}`);
    return object;
  }

  private async open(name: string): Promise<SiloFile> {
    const known = this.opened.get(name);
    if (known) return known;
    const folder = dirname(this.root.path);
    // Overlink roots name their own folder, and moved runs keep absolute names. Other folders hold other blocks.
    const moved =
      name.startsWith('/') || basename(this.root.path).startsWith('OvlTop') || dirname(name) === basename(folder);
    const places = (moved ? [name, basename(name)] : [name]).map((candidate) => resolve(folder, candidate));
    const path = places.find(existsSync) ?? places[0];
    const head = await withFile(path, (file) => readUpTo(file, 0, 8192));
    const file = hasHdf5Signature(head) ? new Hdf5SiloFile(new Hdf5File(path)) : await PdbSiloFile.open(path);
    this.opened.set(name, file);
    return file;
  }
}
