import { posix } from 'node:path';
import { type LazyArray, lazyArray } from '../assembly/lazy-array.ts';
import { cString } from '../hdf5/values.ts';
import { type BinaryLayout, NUMBER_TYPES, type NumberType, readBinary } from '../io/binary.ts';
import { cannotRead, quote, truncated } from '../io/failures.ts';
import { type ByteSource, MAX_TEXT_BYTES, readBytes, readUpTo, withFile } from '../io/input-file.ts';
import { parseCount, parseNumber } from '../io/number-scanner.ts';
import { type Member, type SiloFile, SiloObject, type SiloType } from './objects.ts';

/* A PDB file is a header, raw data, a chart of types and a table of symbols. Text fields end with the byte 1. */

const MAGIC_BYTES = 13;
const FIELD_END = '\x01';
const MAX_OBJECT_BYTES = 2 ** 22;
const TYPES = new Map<string, SiloType>(
  Object.entries({
    quadmesh: 'quadmesh',
    'quadmesh-rect': 'quadmesh',
    'quadmesh-curv': 'quadmesh',
    quadvar: 'variable',
    ucdmesh: 'ucdmesh',
    ucdvar: 'variable',
    pointmesh: 'pointmesh',
    pointvar: 'pointvar',
    csgmesh: 'csgmesh',
    material: 'material',
    multiblockmesh: 'multimesh',
    multiblockvar: 'multivar',
    multiblockmat: 'multimat',
    curve: 'curve',
    defvars: 'defvars',
  } as const),
);

interface Entry {
  type: string;
  count: number;
  address: number;
}

interface Contents {
  layouts: Map<string, BinaryLayout>;
  symbols: Map<string, Entry>;
  /** The size of the structure that heads each object. */
  groupBytes: number;
  /** Arrays that were appended to, and so lie in several places. */
  split: Set<string>;
}

export class PdbSiloFile implements SiloFile {
  private directories?: Map<string, { directories: string[]; objects: string[] }>;

  private constructor(
    readonly path: string,
    private readonly contents: Contents,
  ) {}

  static async open(path: string): Promise<PdbSiloFile> {
    return new PdbSiloFile(path, await withFile(path, readContents));
  }

  async list(directory: string): Promise<{ directories: string[]; objects: string[] }> {
    if (!this.directories) {
      this.directories = new Map();
      for (const [path, { type }] of this.contents.symbols) {
        if (path === '/' || (type !== 'Directory' && type !== 'Group *')) continue;
        const listing = this.directories.get(posix.dirname(path)) ?? { directories: [], objects: [] };
        listing[type === 'Directory' ? 'directories' : 'objects'].push(path);
        this.directories.set(posix.dirname(path), listing);
      }
    }
    const { directories = [], objects = [] } = this.directories.get(directory) ?? {};
    return { directories: directories.toSorted(), objects: objects.toSorted() };
  }

  async object(path: string): Promise<SiloObject | undefined> {
    const entry = this.contents.symbols.get(path);
    if (entry?.type !== 'Group *') return undefined;
    return withFile(this.path, async (file) => {
      for (let size = 8192; size <= MAX_OBJECT_BYTES; size *= 8) {
        const group = parseGroup(await readUpTo(file, entry.address, size), this.contents.groupBytes);
        if (group) return new SiloObject(this, path, TYPES.get(group.type) ?? 'other', group.members);
      }
      throw new Error(`the object ${path} is damaged`);
    });
  }

  async array(path: string): Promise<LazyArray | undefined> {
    const entry = this.contents.symbols.get(path);
    const layout = entry && this.contents.layouts.get(entry.type);
    if (!entry || !layout) return undefined;
    if (this.contents.split.has(path)) {
      throw cannotRead(
        this.path,
        `the array ${path} is stored in several blocks, which is not supported`,
        'unsupported-feature',
      );
    }
    const { bytes } = NUMBER_TYPES[layout.type];
    return lazyArray(entry.count, (first, count, signal) =>
      withFile(this.path, (file) => readBinary(file, entry.address + first * bytes, count, layout), signal),
    );
  }
}

async function readContents(file: ByteSource): Promise<Contents> {
  const head = await readUpTo(file, 0, 512);
  const formats = head.subarray(MAGIC_BYTES + 1, MAGIC_BYTES + head[MAGIC_BYTES]);
  const [, addresses = ''] = head.toString('latin1', MAGIC_BYTES + head[MAGIC_BYTES]).split('\n');
  const [chartAt, tableAt] = [0, 1].map((i) => parseNumber(addresses.split(FIELD_END)[i] ?? '') ?? 0);
  // The addresses are filled in when the file is closed.
  if (!(chartAt > 0 && tableAt > chartAt && tableAt < file.size)) throw truncated('it has no table of symbols');
  if (file.size - chartAt > MAX_TEXT_BYTES)
    throw new Error(`its table of symbols is over the limit of ${MAX_TEXT_BYTES} bytes`);
  const tail = await readBytes(file, chartAt, file.size - chartAt);
  const chart = tail
    .toString('latin1', 0, tableAt - chartAt)
    .split('\n')
    .map((line) => line.split(FIELD_END));
  const text = tail.toString('utf8', tableAt - chartAt);
  const end = text.startsWith('\n') ? 0 : text.indexOf('\n\n');
  if (end < 0) throw truncated('its table of symbols has no end');
  const symbols = new Map<string, Entry>();
  for (const line of end === 0 ? [] : text.slice(0, end).split('\n')) {
    const [name, type, count, address] = line.split(FIELD_END, 4);
    symbols.set(posix.resolve('/', name), {
      type,
      count: parseCount(count, 'a count'),
      address: parseCount(address, 'an address'),
    });
  }
  const [, blocks = ''] = text.slice(end).split('\nBlocks:\n');
  const split = blocks
    .split('\n')
    .flatMap((line) => (line.includes(FIELD_END) ? posix.resolve('/', line.split(FIELD_END)[0]) : []));
  const groupBytes = Number(chart.find(([name]) => name === 'Group')?.[1] ?? 0);
  return { layouts: layoutsOf(formats), symbols, groupBytes, split: new Set(split) };
}

/** From the sizes of pointer, short, int, long, float and double; three byte orders; and the float formats. */
function layoutsOf(formats: Buffer): Map<string, BinaryLayout> {
  const [, short, int, long, float, double, , intOrder] = formats;
  const floatOrder = formats.subarray(9, 13).join('');
  const doubleOrder = formats.subarray(13, 21).join('');
  const bits = [21, 22, 23, 28, 29, 30].map((at) => formats[at]).join(' ');
  const ordered = /^(1234 12345678|4321 87654321)$/.test(`${floatOrder} ${doubleOrder}`);
  if (float !== 4 || double !== 8 || !ordered || bits !== '32 8 23 64 11 52') {
    throw new Error('its numbers are not IEEE floats, and no others are supported');
  }
  const integer = (bytes: number): BinaryLayout => {
    const type = `int${8 * bytes}`;
    if (!(type in NUMBER_TYPES)) throw new Error(`its integers of ${bytes} bytes are not supported`);
    return { type: type as NumberType, littleEndian: intOrder === 2 };
  };
  const littleEndian = floatOrder === '4321';
  return new Map<string, BinaryLayout>([
    ['char', integer(1)],
    ['short', integer(short)],
    ['int', integer(int)],
    ['integer', integer(int)],
    ['long', integer(long)],
    ['long_long', integer(8)],
    ['float', { type: 'float32', littleEndian }],
    ['double', { type: 'float64', littleEndian }],
  ]);
}

/** Undefined where the bytes end first. Each item follows a line that gives its count. */
function parseGroup(bytes: Buffer, groupBytes: number): { type: string; members: Map<string, Member> } | undefined {
  let at = 0;
  const tag = (): number => {
    const end = bytes.indexOf(10, at);
    const fields = bytes.toString('latin1', at, end).split(FIELD_END);
    at = end < 0 ? Infinity : end + 1;
    if (end >= 0 && fields[3] !== '1' && fields[0] !== '0')
      throw new Error(`an object has the unknown tag ${quote(fields.join(' '))}`);
    return end < 0 ? 0 : parseCount(fields[0], 'a length');
  };
  const text = (): string => {
    const length = tag();
    at += length;
    return at > bytes.length ? '' : cString(bytes.subarray(at - length, at));
  };
  const texts = (): string[] => {
    const all: string[] = [];
    for (let left = tag(); left > 0 && at <= bytes.length; left--) all.push(text());
    return all;
  };
  tag();
  at += groupBytes;
  const [, type, names, values] = [text(), text(), texts(), texts()];
  if (at > bytes.length) return undefined;
  return { type, members: new Map(names.map((name, i) => [name, memberOf(values[i] ?? '')])) };
}

function memberOf(value: string): Member {
  const [, kind, literal] = /^'<([isfd])>(.*)'$/s.exec(value) ?? [];
  if (!kind) return { array: value };
  return kind === 's' ? literal : [parseNumber(literal.trim()) ?? Number.NaN];
}
