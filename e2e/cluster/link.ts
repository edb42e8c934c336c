import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

interface LinkShape {
  roundTripMs?: number;
  /** In each direction. */
  bitsPerSecond?: number;
}

/** The most that one direction of a connection holds in flight. */
const QUEUE_BYTES = 4 * 2 ** 20;

/**
 * The laptop's way into the cluster: a port on loopback. It runs in the test's own process, so a test that blocks,
 * as `execFileSync` does, stalls it.
 */
export class Link {
  port = 0;
  /** Bytes towards the cluster and towards the laptop, and connections let through. */
  readonly counts = { up: 0, down: 0, connections: 0 };
  private readonly server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => this.accept(socket));
  private readonly pairs = new Set<{ near: Socket; far: Socket; silent: boolean }>();
  private currentShape: LinkShape = {};
  private isCut = false;
  private stalled?: { until: Promise<void>; end(): void };
  private tripwire?: { direction: 'up' | 'down'; at: number; trip(): void };

  /** `dial` opens the far side of each new connection. */
  private constructor(public dial: () => Socket) {}

  static async open(dial: () => Socket): Promise<Link> {
    const link = new Link(dial);
    await once(link.server.listen(0, '127.0.0.1'), 'listening');
    link.port = (link.server.address() as AddressInfo).port;
    return link;
  }

  /** Resets every connection, and new ones until `restore`. With `silently`, the cluster's side never hears of it. */
  cut({ silently = false } = {}): void {
    this.isCut = true;
    for (const pair of this.pairs) {
      pair.silent ||= silently;
      if (!pair.near.destroyed) pair.near.resetAndDestroy();
      if (!pair.silent) pair.far.destroy();
    }
  }

  /** Nothing moves, and nothing is lost, until `restore`. */
  stall(): void {
    if (this.stalled) return;
    let end!: () => void;
    const until = new Promise<void>((resolve) => {
      end = resolve;
    });
    this.stalled = { until, end };
  }

  restore(): void {
    this.isCut = false;
    this.stalled?.end();
    this.stalled = undefined;
  }

  /** `{}` is a fast link again. */
  shape(shape: LinkShape): void {
    this.currentShape = shape;
  }

  /** Stalls the link once this many more bytes have passed, and resolves then: for a fault in mid-transfer. */
  stallAfter(bytes: number, direction: 'up' | 'down' = 'down'): Promise<void> {
    return new Promise((trip) => {
      this.tripwire = { direction, at: this.counts[direction] + bytes, trip };
    });
  }

  /** After this the port refuses connections. */
  close(): void {
    for (const pair of this.pairs) pair.silent = false;
    this.cut();
    this.restore();
    this.server.close();
  }

  private accept(near: Socket): void {
    near.on('error', () => undefined);
    if (this.isCut) {
      near.resetAndDestroy();
      return;
    }
    this.counts.connections++;
    const pair = { near, far: this.dial().on('error', () => undefined), silent: false };
    this.pairs.add(pair);
    void Promise.all([
      this.carry(near, pair.far, 'up').then(() => pair.silent || pair.far.end()),
      this.carry(pair.far, near, 'down').then(() => near.end()),
    ]).then(() => {
      this.pairs.delete(pair);
      pair.far.destroy();
    });
  }

  /** Resolves when `from` has ended and all that it sent has been passed on. */
  private carry(from: Socket, to: Socket, direction: 'up' | 'down'): Promise<void> {
    let delivered = Promise.resolve();
    let queued = 0;
    let busyUntil = 0;
    from.on('data', (chunk: Buffer) => {
      queued += chunk.length;
      if (queued > QUEUE_BYTES) from.pause();
      const { roundTripMs = 0, bitsPerSecond = Infinity } = this.currentShape;
      busyUntil = Math.max(busyUntil, performance.now()) + (chunk.length * 8000) / bitsPerSecond;
      const due = busyUntil + roundTripMs / 2;
      delivered = delivered.then(async () => {
        if (due > performance.now()) await sleep(due - performance.now());
        await this.stalled?.until;
        await new Promise((resolve) => to.write(chunk, resolve));
        this.count(direction, chunk.length);
        queued -= chunk.length;
        if (queued <= QUEUE_BYTES) from.resume();
      });
    });
    return new Promise<void>((resolve) => from.on('end', resolve).on('close', resolve))
      .then(() => delivered)
      .then(() => this.stalled?.until);
  }

  private count(direction: 'up' | 'down', bytes: number): void {
    this.counts[direction] += bytes;
    const wire = this.tripwire;
    if (wire?.direction !== direction || this.counts[direction] < wire.at) return;
    this.tripwire = undefined;
    this.stall();
    wire.trip();
  }
}
