import { FarglassError } from '../errors.ts';
import type { NumericArray } from '../values.ts';

/*
 * A frame is: u32 frame length, u32 header length, a JSON header, then the raw bytes of every typed
 * array in the message. All is little-endian, and each array starts on a multiple of eight.
 */
const PREFIX_BYTES = 8;
export const MAX_FRAME_BYTES = 256 * 2 ** 20;

const ARRAY_TYPES = {
  Float32Array,
  Float64Array,
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
};
type ArrayTypeName = keyof typeof ARRAY_TYPES;

/** Marks what JSON cannot hold. No variable or file name contains a NUL, so none is mistaken for it. */
const TAG = '\0';

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

function malformed(cause: string): FarglassError {
  return new FarglassError(`Refused a malformed message: ${cause}.`, { code: 'bad-frame' });
}

export function encodeFrame(message: unknown): Uint8Array<ArrayBuffer> {
  const arrays: { bytes: Uint8Array; offset: number }[] = [];
  let bodyBytes = 0;
  const json = JSON.stringify(message, function (this: Record<string, unknown>, key: string, value: unknown) {
    if (typeof value === 'number') return Number.isFinite(value) ? value : { [TAG]: String(value) };
    // A Node Buffer has already been through its toJSON by now.
    const original = this[key];
    if (!ArrayBuffer.isView(original)) return value;
    const array = original as NumericArray;
    const offset = bodyBytes;
    arrays.push({ bytes: new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset });
    bodyBytes += aligned(array.byteLength);
    return { [TAG]: [array[Symbol.toStringTag], offset, array.length] };
  });
  const header = new TextEncoder().encode(json);
  const bodyStart = aligned(PREFIX_BYTES + header.length);
  if (bodyStart + bodyBytes > MAX_FRAME_BYTES) {
    throw new FarglassError(`A message of ${bodyStart + bodyBytes} bytes is over the limit of ${MAX_FRAME_BYTES}.`);
  }
  const frame = new Uint8Array(bodyStart + bodyBytes);
  const prefix = new DataView(frame.buffer);
  prefix.setUint32(0, frame.length, true);
  prefix.setUint32(4, header.length, true);
  frame.set(header, PREFIX_BYTES);
  for (const { bytes, offset } of arrays) frame.set(bytes, bodyStart + offset);
  return frame;
}

/** The arrays of the result are views of the frame. */
export function decodeFrame(bytes: Uint8Array): unknown {
  if (bytes.length < PREFIX_BYTES) throw malformed('it is too short');
  const frame = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  const prefix = new DataView(frame.buffer, frame.byteOffset);
  const headerEnd = PREFIX_BYTES + prefix.getUint32(4, true);
  if (prefix.getUint32(0, true) !== frame.length || headerEnd > frame.length) throw malformed('its length is wrong');
  const body = frame.subarray(aligned(headerEnd));
  try {
    return JSON.parse(new TextDecoder().decode(frame.subarray(PREFIX_BYTES, headerEnd)), (_key, value: unknown) =>
      typeof value === 'object' && value !== null && TAG in value ? revive(value[TAG], body) : value,
    );
  } catch (error) {
    throw error instanceof FarglassError ? error : malformed('its header is not JSON');
  }
}

function revive(tagged: unknown, body: Uint8Array): number | NumericArray {
  if (typeof tagged === 'string') return Number(tagged);
  const [name, offset, length] = tagged as [ArrayTypeName, number, number];
  if (!Object.hasOwn(ARRAY_TYPES, name)) throw malformed('an array has an unknown type');
  const Type = ARRAY_TYPES[name];
  if (!(offset >= 0 && length >= 0 && offset + length * Type.BYTES_PER_ELEMENT <= body.length)) {
    throw malformed('an array lies outside it');
  }
  return new Type(body.buffer as ArrayBuffer, body.byteOffset + offset, length);
}

/** Cuts a byte stream into frames. A length over the limit is refused before anything is allocated. */
export class FrameSplitter {
  private readonly lengthBytes = new Uint8Array(4);
  private target: Uint8Array = this.lengthBytes;
  private filled = 0;

  constructor(private readonly maxBytes: number = MAX_FRAME_BYTES) {}

  *push(chunk: Uint8Array): Generator<Uint8Array> {
    for (let used = 0; used < chunk.length; ) {
      const part = chunk.subarray(used, used + this.target.length - this.filled);
      this.target.set(part, this.filled);
      used += part.length;
      this.filled += part.length;
      if (this.filled < this.target.length) return;
      if (this.target === this.lengthBytes) {
        this.beginFrame();
      } else {
        const frame = this.target;
        this.target = this.lengthBytes;
        this.filled = 0;
        yield frame;
      }
    }
  }

  private beginFrame(): void {
    const length = new DataView(this.lengthBytes.buffer).getUint32(0, true);
    if (length < PREFIX_BYTES || length > this.maxBytes) {
      throw malformed(`it claims ${length} bytes, and the limit is ${this.maxBytes}`);
    }
    this.target = new Uint8Array(length);
    this.target.set(this.lengthBytes);
  }
}

/** The bytes of the typed arrays in a value. */
export function arrayBytes(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  let total = 0;
  for (const member of value instanceof Map ? value.values() : Object.values(value)) total += arrayBytes(member);
  return total;
}
