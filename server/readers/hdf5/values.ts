import type { Metadata } from '../../../node_modules/h5wasm/src/hdf5_util_helpers.d.ts';
import type { ArrayType } from '../io/binary.ts';
import type { Hdf5Module } from './library.ts';

export type Hdf5Type = Metadata;

/** An attribute or a small dataset. A single number is an array of one; a type that we do not read is undefined. */
export type Hdf5Value = number[] | string[] | Hdf5Record | undefined;
export type Hdf5Record = Map<string, Hdf5Value>;

const CLASS = { integer: 0, float: 1, string: 3, bitfield: 4, compound: 6, enumeration: 8, array: 10 };
const CLASS_NAMES = 'integer float time string bitfield opaque compound reference enumeration variable-length array';

interface NumberLayout {
  array: ArrayType;
  /** The values in little-endian bytes, which must start at a multiple of 8 in their buffer. */
  view(bytes: Uint8Array): ArrayLike<number>;
}

function direct(Type: ArrayType): NumberLayout {
  return {
    array: Type,
    view: (bytes) => new Type(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / Type.BYTES_PER_ELEMENT),
  };
}

function wide(High: ArrayType): NumberLayout {
  return {
    array: Float64Array,
    view(bytes) {
      const [low, high] = [direct(Uint32Array).view(bytes), direct(High).view(bytes)];
      const values = new Float64Array(bytes.length / 8);
      for (let i = 0; i < values.length; i++) values[i] = high[2 * i + 1] * 2 ** 32 + low[2 * i];
      return values;
    },
  };
}

const LAYOUTS: Record<string, NumberLayout | undefined> = {
  i1: direct(Int8Array),
  u1: direct(Uint8Array),
  i2: direct(Int16Array),
  u2: direct(Uint16Array),
  i4: direct(Int32Array),
  u4: direct(Uint32Array),
  i8: wide(Int32Array),
  u8: wide(Uint32Array),
  f4: direct(Float32Array),
  f8: direct(Float64Array),
};

export function numberLayout({ type, signed, size }: Hdf5Type): NumberLayout | undefined {
  if (type === CLASS.float) return LAYOUTS[`f${size}`];
  const whole = type === CLASS.integer || type === CLASS.enumeration || type === CLASS.bitfield;
  return whole ? LAYOUTS[`${signed ? 'i' : 'u'}${size}`] : undefined;
}

export function isText({ type }: Hdf5Type): boolean {
  return type === CLASS.string;
}

export function typeName({ type, size }: Hdf5Type): string {
  return `${size}-byte ${CLASS_NAMES.split(' ')[type] ?? 'unknown'}`;
}

/** Text up to the first NUL. */
export function cString(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return Buffer.from(bytes.buffer, bytes.byteOffset, end < 0 ? bytes.length : end).toString('utf8');
}

/** Of an array of compounds, only the first is decoded. */
export function decodeValue(module: Hdf5Module, bytes: Uint8Array, type: Hdf5Type): Hdf5Value {
  const layout = numberLayout(type);
  if (layout) return Array.from(layout.view(bytes.slice()));
  if (isText(type)) {
    if (type.vlen) return Array.from(new Uint32Array(bytes.slice().buffer), (at) => module.UTF8ToString(at));
    // Conduit writes a string as an array of single characters.
    if (type.size === 1) return [cString(bytes)];
    const count = bytes.length / type.size;
    return Array.from({ length: count }, (_, i) => cString(bytes.subarray(i * type.size, (i + 1) * type.size)));
  }
  if (type.array_type) return decodeValue(module, bytes, type.array_type);
  if (!type.compound_type) return undefined;
  return new Map(
    type.compound_type.members.map((member) => [
      member.name,
      decodeValue(module, bytes.subarray(member.offset, member.offset + member.size), member),
    ]),
  );
}

export function numbersOf(value: Hdf5Value): number[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'number') : [];
}

/** Some writers store text as bytes. */
export function textOf(value: Hdf5Value): string | undefined {
  if (!Array.isArray(value)) return undefined;
  return typeof value[0] === 'string' ? value[0] : cString(Uint8Array.from(numbersOf(value)));
}
