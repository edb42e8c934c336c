import type { EngineMethods } from '../../shared/protocol/engine.ts';
import { type ByteStream, streamChannel } from '../../shared/rpc/channel.ts';
import type { Handlers, Method } from '../../shared/rpc/methods.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import type { Ending, Settings } from './folder.ts';

const MAX_REQUEST_BYTES = 16 * 2 ** 20;
const LONGEST_TICK_MS = 5000;

/** Keeps the clients, and ends an engine that nobody uses so that its allocation is not burnt. */
export class Attendance {
  private readonly clients = new Map<Peer<{ ping: Method<null> }, EngineMethods>, { heard: number; pinged: number }>();
  private lastHeard = performance.now();
  private lastRequest = performance.now();
  private requests = 0;

  constructor(
    private readonly settings: Pick<Settings, 'idleSeconds' | 'graceSeconds'>,
    private readonly end: (ending: Ending) => void,
  ) {
    const limits = [settings.idleSeconds, settings.graceSeconds].filter((seconds) => seconds > 0);
    setInterval(() => this.check(), Math.min(LONGEST_TICK_MS, ...limits.map((seconds) => seconds * 100)));
  }

  admit(stream: ByteStream, handlers: Handlers<EngineMethods>): void {
    const times = { heard: performance.now(), pinged: 0 };
    const hear = (): void => {
      times.heard = this.lastHeard = performance.now();
    };
    hear();
    stream.on('data', hear);
    const peer = new Peer<{ ping: Method<null> }, EngineMethods>(streamChannel(stream, MAX_REQUEST_BYTES), handlers);
    this.clients.set(peer, times);
    void peer.closed.then(() => this.clients.delete(peer));
  }

  async during<Result>(request: () => Promise<Result>): Promise<Result> {
    this.requests++;
    try {
      return await request();
    } finally {
      this.requests--;
      this.lastRequest = performance.now();
    }
  }

  private check(): void {
    const { idleSeconds, graceSeconds } = this.settings;
    const now = performance.now();
    const past = (since: number, seconds: number): boolean => seconds > 0 && now - since > seconds * 1000;
    // The tunnel of a closed laptop stays open at this end, so only an answer shows that a client is there.
    for (const [peer, times] of this.clients) {
      if (past(times.heard, graceSeconds)) {
        peer.close();
      } else if (times.pinged < times.heard && past(times.heard, Math.min(graceSeconds / 8, 30))) {
        times.pinged = now;
        peer.call('ping', null).catch(() => {});
      }
    }
    if (past(this.lastHeard, graceSeconds)) {
      this.end({ reason: 'abandoned', message: `The engine ended after ${duration(graceSeconds)} without a client.` });
    } else if (this.requests === 0 && past(this.lastRequest, idleSeconds)) {
      this.end({ reason: 'idle', message: `The engine ended after ${duration(idleSeconds)} without a request.` });
    }
  }
}

const duration = (seconds: number): string => (seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} minutes`);
