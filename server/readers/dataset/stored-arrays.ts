import type { NumericArray } from '../../../shared/values.ts';
import { type ArrayType, NUMBER_TYPES, type NumberType, readBinary, readBits } from '../io/binary.ts';
import type { ByteSource } from '../io/input-file.ts';
import { TextCursor } from '../io/text-cursor.ts';
import type { StoredArray } from './piece.ts';

export type ValueType = NumberType | 'bit';
/** Finds an array's bytes in the open file. */
type Locate = (file: ByteSource) => ByteSource | Promise<ByteSource>;

export function byteLength(type: ValueType, count: number): number {
  return type === 'bit' ? Math.ceil(count / 8) : count * NUMBER_TYPES[type].bytes;
}

export function textValues(locate: Locate, type: ValueType): StoredArray['read'] {
  /** Where earlier reads began and ended, by the number of the value. A later one skips on from the nearest. */
  const places = new Map([[0, 0]]);
  return async <T extends NumericArray>(file: ByteSource, first: number, count: number, as?: ArrayType<T>) => {
    const from = [...places.keys()].reduce((nearest, at) => (at <= first && at > nearest ? at : nearest));
    const cursor = new TextCursor(await locate(file), places.get(from));
    places.set(from + (await cursor.skipWords(first - from)), cursor.position);
    const values = await cursor.numbers(
      (as ?? NUMBER_TYPES[type === 'bit' ? 'uint8' : type].array) as ArrayType<T>,
      count,
    );
    places.set(first + count, cursor.position);
    return values;
  };
}

export function binaryValues(locate: Locate, type: ValueType, littleEndian: boolean): StoredArray['read'] {
  return async <T extends NumericArray>(file: ByteSource, first: number, count: number, as?: ArrayType<T>) => {
    const data = await locate(file);
    if (type !== 'bit') return readBinary(data, byteLength(type, first), count, { type, littleEndian }, as);
    const bits = await readBits(data, first, count);
    if (!as) return bits as T;
    const values = new as(count);
    values.set(bits);
    return values;
  };
}
