import { type ByteSource, MAX_TEXT_BYTES, memorySource, readBytes, readUpTo, requireBytes } from '../io/input-file.ts';

const PROBE_BYTES = 512;

/** Where the text that holds some bytes starts and ends. */
export const encodedSpan = (first: number, end: number): [number, number] => [
  Math.floor(first / 3) * 4,
  Math.ceil(end / 3) * 4,
];

let scratch = Buffer.alloc(0);
const KEPT_BYTES = 4 * 2 ** 20;

/** Those bytes, from the text of their `encodedSpan`. They are valid until the next call. */
export function decodeBase64(text: Uint8Array, first: number, end: number): Uint8Array {
  const room = scratch.length >= text.length ? scratch : Buffer.allocUnsafeSlow(text.length);
  if (room.length <= KEPT_BYTES) scratch = room;
  const length = room.write(Buffer.from(text.buffer, text.byteOffset, text.length).toString('latin1'), 'base64');
  const skipped = first % 3;
  if (length < skipped + end - first) throw new Error('its base64 data is damaged or ends early');
  return room.subarray(skipped, skipped + end - first);
}

/** Unbroken base64 text, decoded at any position. Its size may count up to two bytes of padding. */
export function base64Source(text: ByteSource): ByteSource {
  const source: ByteSource = {
    size: Math.floor((text.size * 3) / 4),
    async readInto(target, position) {
      requireBytes(source, position, target.length);
      const [start, end] = encodedSpan(position, position + target.length);
      target.set(decodeBase64(await readUpTo(text, start, end - start), position, position + target.length));
    },
  };
  return source;
}

/** Text that is broken into lines has no fixed positions, so it is decoded whole. Undefined for unbroken text. */
export async function decodeIfWrapped(text: ByteSource): Promise<ByteSource | undefined> {
  if (!/^[^\s<]+\s+[^\s<]/.test((await readUpTo(text, 0, PROBE_BYTES)).toString('latin1'))) return undefined;
  if (text.size > MAX_TEXT_BYTES) throw new Error('base64 data that is broken into lines is limited to 256 MB');
  const runs = (await readBytes(text, 0, text.size)).toString('latin1').split(/=+/);
  return memorySource(Buffer.concat(runs.map((run) => Buffer.from(run, 'base64'))));
}
