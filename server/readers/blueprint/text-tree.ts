import { inMemory, type LazyArray, lazyArray, readAll } from '../assembly/lazy-array.ts';
import { cString } from '../hdf5/values.ts';
import { NUMBER_TYPES, type NumberType, readBinary } from '../io/binary.ts';
import { inFile, quote } from '../io/failures.ts';
import { type ByteSource, memorySource, readBytes, readText, withFile } from '../io/input-file.ts';
import { NumberScanner, parseNumber } from '../io/number-scanner.ts';
import { Tree } from './tree.ts';

/* Trees in JSON or YAML. A leaf is a value, or a schema that points into a file of raw bytes. */

/** Lists of numbers are set aside unparsed: they are nearly all of a file, and may hold nan and inf. */
const NUMBER_LIST = /(:\s{0,200})\[([-+\d\s.,eE"nNaAiIfty]*)\]/g;
const PLACEHOLDER = '\u2063';

export interface Schema {
  dtype: string;
  number_of_elements?: number;
  length?: number;
  offset?: number;
  stride?: number;
  endianness?: string;
  value?: unknown;
}

interface Storage {
  lists: string[];
  bytes?: <T>(use: (source: ByteSource) => Promise<T>, signal?: AbortSignal) => Promise<T>;
}

/** `dataPath` is the file of raw bytes, where the text is its schema. */
export async function readTextTree(path: string, dataPath?: string): Promise<Tree> {
  const lists: string[] = [];
  const text = (await readText(path)).replace(
    NUMBER_LIST,
    (_, colon, list) => `${colon}"${PLACEHOLDER}${lists.push(list) - 1}"`,
  );
  const root = await parse(text).catch((error) => Promise.reject(inFile(path, error)));
  const { schema, data } = (isRecord(root) ? root : {}) as { schema?: unknown; data?: { base64?: unknown } };
  if (schema && typeof data?.base64 === 'string') {
    const source = memorySource(Buffer.from(data.base64, 'base64'));
    return new TextTree(schema, '', { lists, bytes: (use) => use(source) });
  }
  return new TextTree(root, '', {
    lists,
    bytes: dataPath ? (use, signal) => withFile(dataPath, use, signal) : undefined,
  });
}

async function parse(text: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    // YAML also takes what Conduit allows in JSON, such as a bare nan.
    return (await import('./yaml.ts')).parseYaml(text);
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function isSchema(value: unknown): value is Schema {
  return isRecord(value) && typeof value.dtype === 'string';
}

function numberOf(value: unknown): number | undefined {
  return typeof value === 'number' ? value : typeof value === 'string' ? parseNumber(value) : undefined;
}

class TextTree extends Tree {
  constructor(
    private readonly value: unknown,
    path: string,
    private readonly storage: Storage,
  ) {
    super(path);
  }

  private get isLeaf(): boolean {
    const { value } = this;
    return !isRecord(value) || isSchema(value) || (Array.isArray(value) && !isRecord(value[0]));
  }

  async names(): Promise<string[]> {
    return this.isLeaf ? [] : Object.keys(this.value as object);
  }

  protected async child(name: string): Promise<Tree | undefined> {
    if (this.isLeaf || !Object.hasOwn(this.value as object, name)) return undefined;
    return new TextTree((this.value as Record<string, unknown>)[name], `${this.path}/${name}`, this.storage);
  }

  private get inline(): unknown {
    return isSchema(this.value) ? this.value.value : this.value;
  }

  protected async ownText(): Promise<string | undefined> {
    const { value, inline } = this;
    if (typeof inline === 'string' || typeof inline === 'number') return String(inline);
    if (!isSchema(value) || value.dtype !== 'char8_str') return undefined;
    return cString(new Uint8Array(await readAll(this.storedArray({ ...value, dtype: 'uint8' }))));
  }

  protected async ownArray(): Promise<LazyArray | undefined> {
    const { value, inline } = this;
    if (!this.isLeaf) return undefined;
    if (isSchema(value) && value.dtype === 'char8_str') return undefined;
    if (isSchema(value) && inline === undefined && value.dtype !== 'empty') return this.storedArray(value);
    if (typeof inline === 'string' && inline[0] === PLACEHOLDER)
      return listedArray(this.storage.lists[Number(inline.slice(1))] ?? '');
    // One number is written bare, and none as null.
    const numbers = [inline ?? []].flat().map(numberOf);
    return numbers.every((number) => number !== undefined) ? inMemory(Float64Array.from(numbers)) : undefined;
  }

  private storedArray(schema: Schema): LazyArray {
    const { bytes } = this.storage;
    if (!bytes || !Object.hasOwn(NUMBER_TYPES, schema.dtype)) {
      throw new Error(`${this.path} has no values of a supported type (${quote(schema.dtype)})`);
    }
    const layout = { type: schema.dtype as NumberType, littleEndian: schema.endianness !== 'big' };
    const size = NUMBER_TYPES[layout.type].bytes;
    const { offset = 0, stride = size, length = 1, number_of_elements: total = length } = schema;
    if (![offset, stride - size, total].every((n) => Number.isSafeInteger(n) && n >= 0))
      throw new Error(`the schema of ${this.path} is not valid`);
    return lazyArray(total, (first, count, signal) =>
      bytes(async (source) => {
        if (stride === size || count === 0) return readBinary(source, offset + first * stride, count, layout);
        const spread = await readBytes(source, offset + first * stride, (count - 1) * stride + size);
        for (let i = 1; i < count; i++) spread.copyWithin(i * size, i * stride, i * stride + size);
        return readBinary(memorySource(spread), 0, count, layout);
      }, signal),
    );
  }
}

function listedArray(list: string): LazyArray {
  const bytes = Buffer.from(list.replace(/[,"]|\.(?=[nNiI])/g, ' '));
  const length = new NumberScanner(bytes).skip(Infinity);
  return lazyArray(length, async (first, count) => {
    const scanner = new NumberScanner(bytes);
    const values = new Float64Array(count);
    scanner.skip(first);
    scanner.fill(values);
    return values;
  });
}
