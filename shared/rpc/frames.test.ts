import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FarglassError } from '../errors.ts';
import { decodeFrame, encodeFrame, FrameSplitter } from './frames.ts';

const { message } = fc.letrec((tie) => ({
  message: fc.oneof(
    { maxDepth: 3 },
    fc.double().map((value) => value + 0),
    fc.string(),
    fc.float32Array(),
    fc.float64Array(),
    fc.uint8Array(),
    fc.int16Array(),
    fc.uint32Array(),
    fc.array(tie('message'), { maxLength: 3 }),
    fc.dictionary(fc.stringMatching(/^[a-z]{1,4}$/), tie('message'), { maxKeys: 3, noNullPrototype: true }),
  ),
}));

test('messages survive a stream cut into chunks of any size', () => {
  fc.assert(
    fc.property(fc.array(message, { maxLength: 4 }), fc.integer({ min: 1, max: 70 }), (messages, size) => {
      const stream = Buffer.concat(messages.map(encodeFrame));
      const splitter = new FrameSplitter();
      const received = [];
      for (let at = 0; at < stream.length; at += size) received.push(...splitter.push(stream.subarray(at, at + size)));
      expect(received.map(decodeFrame)).toEqual(messages);
    }),
    { seed: 1 },
  );
});

test('a Buffer travels as its bytes', () => {
  expect(decodeFrame(encodeFrame({ png: Buffer.from([1, 2, 3]) }))).toEqual({ png: Uint8Array.of(1, 2, 3) });
});

test('a length over the limit is refused from its first four bytes', () => {
  expect(() => [...new FrameSplitter(1000).push(Uint8Array.of(0xe9, 3, 0, 0))]).toThrow(/claims 1001 bytes/);
});

test('a damaged frame decodes or is refused, and nothing else', () => {
  const frame = encodeFrame({ a: Float64Array.of(1, 2), b: [Uint16Array.of(3)], c: Number.NaN });
  const failures = fc
    .sample(fc.tuple(fc.nat(frame.length - 1), fc.nat(255)), { seed: 2, numRuns: 2000 })
    .flatMap(([at, byte]) => {
      try {
        decodeFrame(frame.with(at, byte));
        return [];
      } catch (error) {
        return [error];
      }
    });
  expect(failures.length).toBeGreaterThan(500);
  expect(failures.filter((error) => !(error instanceof FarglassError))).toEqual([]);
});
