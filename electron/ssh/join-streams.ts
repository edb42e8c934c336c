import { Duplex, type Readable, type Writable } from 'node:stream';

/** One stream that behaves like a socket: it closes when either side ends, and `release` then frees what is behind it. */
export function joinStreams(readable: Readable, writable: Writable, release: () => void): Duplex {
  const joined = new Duplex({
    allowHalfOpen: false,
    read: () => void readable.resume(),
    // A failed write shows as the end of the readable side.
    write: (chunk, _encoding, done) => void (writable.writable ? writable.write(chunk, () => done()) : done()),
    final(done) {
      writable.end();
      done();
    },
    destroy(error, done) {
      release();
      readable.resume();
      done(error);
    },
  });
  readable.on('data', (chunk) => joined.destroyed || joined.push(chunk) || readable.pause());
  for (const event of ['end', 'close', 'error']) readable.on(event, () => joined.push(null));
  writable.on('error', () => undefined);
  return joined;
}
