import { posix } from 'node:path';
import type { LazyArray } from '../assembly/lazy-array.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import { numbersOf, textOf } from '../hdf5/values.ts';
import { type Member, type SiloFile, SiloObject, type SiloType } from './objects.ts';

const TYPES: Record<number, SiloType | undefined> = {
  130: 'quadmesh',
  131: 'quadmesh',
  500: 'quadmesh',
  501: 'variable',
  510: 'ucdmesh',
  511: 'variable',
  520: 'multimesh',
  521: 'multivar',
  522: 'multimat',
  530: 'material',
  555: 'csgmesh',
  560: 'curve',
  565: 'defvars',
  570: 'pointmesh',
  571: 'pointvar',
};

/** An object is a named datatype whose attribute `silo` holds its header. */
export class Hdf5SiloFile implements SiloFile {
  readonly path: string;

  constructor(private readonly file: Hdf5File) {
    this.path = file.path;
  }

  async list(directory: string): Promise<{ directories: string[]; objects: string[] }> {
    const found = { directories: [] as string[], objects: [] as string[] };
    for (const name of await this.file.names(directory)) {
      if (name === '..' || name === '.silo') continue;
      const path = posix.join(directory, name);
      const kind = await this.file.kind(path);
      if (kind === 'group') found.directories.push(path);
      if (kind === 'datatype') found.objects.push(path);
    }
    return found;
  }

  async object(path: string): Promise<SiloObject | undefined> {
    if ((await this.file.kind(path)) !== 'datatype') return undefined;
    const attributes = await this.file.attributes(path, ['silo', 'silo_type']);
    const header = attributes.get('silo');
    if (!(header instanceof Map)) return undefined;
    const members = new Map<string, Member>();
    for (const [name, value] of header) {
      const numbers = numbersOf(value);
      const member = numbers.length > 0 ? numbers : textOf(value);
      if (member) members.set(name, member);
    }
    const [code] = numbersOf(attributes.get('silo_type'));
    if (code === 130 || code === 131) members.set('coordtype', [code]);
    return new SiloObject(this, path, TYPES[code] ?? 'other', members);
  }

  array(path: string): Promise<LazyArray | undefined> {
    return this.file.optionalDataset(path);
  }
}
