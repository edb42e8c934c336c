import { Duplex } from 'node:stream';
import type { RelayMethods } from '../../../shared/protocol/metadata.ts';
import type { Caller } from '../../../shared/rpc/methods.ts';

const PIECE_BYTES = 2 ** 20;
/** Writes run this far ahead of their acknowledgement, so that each does not cost a round trip. */
const WINDOW_BYTES = 4 * PIECE_BYTES;

let nextId = 1;

/** A TCP connection from the login node, carried by the metadata server. */
export class RelayStream extends Duplex {
  /** Resolves once the server has connected. */
  readonly opened: Promise<void>;
  private readonly id = nextId++;
  private readonly closing = new AbortController();
  private wantsMore?: () => void;
  private unacknowledged = 0;
  private lastWrite: Promise<void> = Promise.resolve();

  constructor(
    private readonly server: Caller<RelayMethods>,
    address: string,
    port: number,
  ) {
    super({ allowHalfOpen: false });
    this.opened = new Promise((resolve, reject) => {
      const onItem = (bytes: Uint8Array): unknown => (bytes.length === 0 ? resolve() : this.deliver(bytes));
      server
        .call('relay.open', { id: this.id, address, port }, { signal: this.closing.signal, onItem })
        .catch(reject)
        .finally(() => this.push(null));
    });
  }

  private deliver(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve) => {
      this.wantsMore = resolve;
      if (this.push(bytes)) resolve();
    });
  }

  override _read(): void {
    this.wantsMore?.();
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    void this.send(chunk).then(done);
  }

  private async send(chunk: Buffer): Promise<void> {
    for (let start = 0; start < chunk.length; start += PIECE_BYTES) {
      const bytes = new Uint8Array(chunk.subarray(start, start + PIECE_BYTES));
      this.unacknowledged += bytes.length;
      this.lastWrite = this.server.call('relay.write', { id: this.id, bytes }).then(
        () => {
          this.unacknowledged -= bytes.length;
        },
        // The failed connection also ends `relay.open`, which ends this stream after its last bytes.
        () => undefined,
      );
      if (this.unacknowledged > WINDOW_BYTES) await this.lastWrite;
    }
  }

  override _final(done: () => void): void {
    void this.lastWrite.then(() => {
      this.closing.abort();
      done();
    });
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.closing.abort();
    this.wantsMore?.();
    done(error);
  }
}
