import { setImmediate as nextTurn } from 'node:timers/promises';
import { BroadcastChannel, receiveMessageOnPort, threadId } from 'node:worker_threads';
import { allowSharing, isSharing, noteShared } from './shared-memory.ts';

/*
 * One big domain belongs to one member, so the other threads of its rank would stand idle. The owner offers them
 * numbered items of work on shared memory. Whichever thread is free claims the next, the owner included, so the
 * owner never waits for a thread that has work of its own, and the results are the same whoever made them.
 */

/** Work that any thread can do. Large arrays in its input must be in shared memory, or each thread gets a copy. */
export interface Chore<Input = never, Result = unknown> {
  name: string;
  run(input: Input, item: number): Result;
}

interface Offer {
  id: number;
  owner: number;
  chore: string;
  input: object;
  count: number;
  /** The next item to be claimed, and how many replies have been sent. */
  counters: Int32Array;
}

/** Without `made`, the item failed, and the owner does it again to have the error for itself. */
interface Reply {
  id: number;
  item: number;
  made?: { result: unknown };
}

const [CLAIMED, REPLIED] = [0, 1];
const OFFERS = 'farglass offers';
const repliesTo = (thread: number): string => `farglass replies ${thread}`;

let channels: Record<'offers' | 'replies', BroadcastChannel> | undefined;
const awaited = new Map<number, Map<number, Reply>>();
let lastOffer = 0;

/** From now on this thread offers work to the others of its process, and takes theirs. Returns how to stop. */
export function joinThreads(choreNamed: (name: string) => Promise<Chore>): () => void {
  const [offers, replies] = [OFFERS, repliesTo(threadId)].map((name) => new BroadcastChannel(name).unref());
  offers.onmessage = async (event) => {
    const offer = (event as { data: Offer }).data;
    noteShared(...Object.values(offer.input));
    if (Atomics.load(offer.counters, CLAIMED) < offer.count) await assist(offer, await choreNamed(offer.chore));
  };
  replies.onmessage = (event) => accept((event as { data: Reply }).data);
  channels = { offers, replies };
  allowSharing(true);
  return () => {
    for (const channel of [offers, replies]) channel.close();
    channels = undefined;
    allowSharing(false);
  };
}

function accept(reply: Reply): void {
  awaited.get(reply.id)?.set(reply.item, reply);
}

async function assist({ id, owner, input, count, counters }: Offer, chore: Chore): Promise<void> {
  const replies = new BroadcastChannel(repliesTo(owner));
  for (let item = Atomics.add(counters, CLAIMED, 1); item < count; item = Atomics.add(counters, CLAIMED, 1)) {
    try {
      replies.postMessage({ id, item, made: { result: chore.run(input as never, item) } } satisfies Reply);
    } catch {
      replies.postMessage({ id, item } satisfies Reply);
    }
    Atomics.add(counters, REPLIED, 1);
    Atomics.notify(counters, REPLIED);
    // This thread's own work comes first.
    await nextTurn();
  }
  replies.close();
}

/** Items of a chore, on which other threads start at once. */
export class SharedWork<Input extends object, Result> {
  private readonly id = ++lastOffer;
  private readonly counters = new Int32Array(new SharedArrayBuffer(8));
  private readonly replies = new Map<number, Reply>();

  /** With `alone`, nothing is offered. */
  constructor(
    private readonly chore: Chore<Input, Result>,
    private readonly input: Input,
    private readonly count: number,
    alone = false,
  ) {
    if (alone || count < 2 || !isSharing()) return;
    const { id, counters } = this;
    awaited.set(id, this.replies);
    channels?.offers.postMessage({ id, owner: threadId, chore: chore.name, input, count, counters } satisfies Offer);
  }

  /** In the order of the items. This thread works too whenever the next result is not ready. */
  *results(): Generator<Result> {
    try {
      for (let item = 0; item < this.count; item++) yield this.resultOf(item);
    } finally {
      this.withdraw();
    }
  }

  /** Leaves undone the items that no thread has begun. */
  withdraw(): void {
    Atomics.store(this.counters, CLAIMED, this.count);
    awaited.delete(this.id);
  }

  private resultOf(item: number): Result {
    const { id, chore, input, counters, replies } = this;
    for (;;) {
      const replied = Atomics.load(counters, REPLIED);
      if (replied > 0) receiveReplies();
      const reply = replies.get(item);
      if (replies.delete(item)) return reply?.made ? (reply.made.result as Result) : chore.run(input, item);
      const claimed = Atomics.add(counters, CLAIMED, 1);
      if (claimed === item) return chore.run(input, item);
      if (claimed >= this.count) Atomics.wait(counters, REPLIED, replied);
      else replies.set(claimed, { id, item: claimed, made: this.attempt(claimed) });
    }
  }

  /** An error waits its turn, so that the first one in order is the one reported. */
  private attempt(item: number): Reply['made'] {
    try {
      return { result: this.chore.run(this.input, item) };
    } catch {
      return undefined;
    }
  }
}

/** Takes what has arrived without a turn of the event loop. */
function receiveReplies(): void {
  const port = channels?.replies as unknown as Parameters<typeof receiveMessageOnPort>[0];
  for (let got = receiveMessageOnPort(port); got; got = receiveMessageOnPort(port)) accept(got.message);
}
