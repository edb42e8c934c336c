import { type ByteSource, MAX_TEXT_BYTES, memorySource, readBytes, readUpTo, requireBytes } from '../io/input-file.ts';

const PROBE_BYTES = 512;

/** Unbroken base64 text, decoded at any position. Its size may count up to two bytes of padding. */
export function base64Source(text: ByteSource): ByteSource {
  const source: ByteSource = {
    size: Math.floor((text.size * 3) / 4),
    async readInto(target, position) {
      requireBytes(source, position, target.length);
      const skipped = position % 3;
      const length = Math.ceil((skipped + target.length) / 3) * 4;
      const encoded = await readUpTo(text, ((position - skipped) / 3) * 4, length);
      // Decoding over the text saves a second buffer.
      const decoded = encoded.subarray(0, encoded.write(encoded.toString('latin1'), 'base64'));
      if (decoded.length < skipped + target.length) throw new Error('its base64 data is damaged or ends early');
      target.set(decoded.subarray(skipped, skipped + target.length));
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
