import { setMaxListeners } from 'node:events';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { cancelled, toFailure } from '../../shared/errors.ts';
import type { CallContext, Caller, Handlers } from '../../shared/rpc/methods.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { freeGarbage } from '../pipeline/garbage.ts';
import type { TaskItem } from '../pipeline/tasks.ts';
import type { Ending } from './folder.ts';
import type {
  Job,
  Mail,
  MailPart,
  MemberMethods,
  NeighbourMethods,
  RankItem,
  RankMethods,
  ThreadHostMethods,
} from './inner-protocol.ts';
import { cacheBytesPerThread } from './memory.ts';
import { portChannel } from './port-channel.ts';

const MAIL_PART_BYTES = 8 * 2 ** 20;
const CLOSING_MS = 500;
/** V8 would go on doubling each thread's room for new objects over hundreds of requests, to 48 MB. */
const LIMITS = { maxYoungGenerationSizeMb: 12 };

export type Neighbour = Caller<NeighbourMethods>;
export type Work = Pick<Handlers<RankMethods>, 'configure' | 'run' | 'take'>;

interface Running {
  call: CallContext<RankItem>;
  offered: { item: TaskItem; taken(): void }[];
  halt(): void;
}

export const startThreads = (count: number): Worker[] =>
  Array.from(
    { length: count },
    () => new Worker(join(dirname(process.argv[1]), 'thread.cjs'), { resourceLimits: LIMITS }),
  );

/** The threads of one process, and the mail to and from them. They compute, and the main thread only moves messages. */
export class Rank {
  readonly members: Peer<MemberMethods, ThreadHostMethods>[];
  private readonly running = new Map<number, Running>();
  private readonly neighbours = new Map<number, Promise<Neighbour>>();
  private readonly arriving = new Map<string, Uint8Array[]>();
  private closing = false;

  constructor(
    private readonly rank: number,
    private readonly ranks: number,
    private readonly threads: Worker[],
    private readonly reach: (rank: number) => Promise<Neighbour>,
    private readonly end: (ending: Ending) => void,
  ) {
    this.members = threads.map((thread) => this.enrol(thread));
  }

  readonly work: Work = {
    configure: (place) => this.configure(place),
    run: (job, call) => this.run(job, call),
    take: ({ job }) => {
      const offer = this.running.get(job)?.offered.shift();
      if (!offer) throw cancelled();
      offer.taken();
      return offer.item;
    },
  };

  readonly deliver = ({ last, ...mail }: MailPart): void => {
    const key = `${mail.job} ${mail.round} ${mail.from} ${mail.to}`;
    const parts = [...(this.arriving.get(key) ?? []), mail.bytes];
    if (last) {
      this.arriving.delete(key);
      this.deliverHere({ ...mail, bytes: parts.length === 1 ? mail.bytes : Buffer.concat(parts) });
    } else {
      this.arriving.set(key, parts);
    }
  };

  /** Each thread ends itself between two turns of its loop. Node may abort if the process stops one in mid-read. */
  async close(): Promise<void> {
    this.closing = true;
    for (const { halt } of this.running.values()) halt();
    const alive = this.threads.filter(({ threadId }) => threadId >= 0);
    const exits = alive.map((thread) => new Promise((resolve) => thread.once('exit', resolve)));
    for (const member of this.members) member.call('end', null).catch(() => {});
    await Promise.race([Promise.all(exits), sleep(CLOSING_MS)]);
  }

  private enrol(worker: Worker): Peer<MemberMethods, ThreadHostMethods> {
    const lost = (cause: string): void =>
      this.end({ reason: 'failed', message: `A thread of rank ${this.rank} on ${hostname()} ${cause}` });
    worker.on('error', (error: NodeJS.ErrnoException) =>
      lost(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'ran out of memory.' : `failed: ${toFailure(error).message}`),
    );
    worker.on('exit', (status) => this.closing || lost(`ended with status ${status}.`));
    return new Peer<MemberMethods, ThreadHostMethods>(portChannel(worker), {
      post: (mail) => this.post(mail),
      emit: ({ job, item }) => this.offer(job, item),
    });
  }

  private async configure({ ranksOnNode, brief }: RankMethods['configure']['params']): Promise<void> {
    const threads = this.members.length;
    const cacheBytes = cacheBytesPerThread(process.env, ranksOnNode * threads);
    await Promise.all(
      this.members.map((member, thread) =>
        member.call('configure', {
          index: this.rank * threads + thread,
          size: this.ranks * threads,
          threads,
          cacheBytes,
          brief,
        }),
      ),
    );
  }

  private async run(job: Job, call: CallContext<RankItem>): Promise<unknown> {
    freeGarbage();
    const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const stopped = new AbortController();
    const halt = (): void => {
      Atomics.store(stop, 0, 1);
      stopped.abort();
      this.running.delete(job.id);
      for (const offer of running.offered.splice(0)) offer.taken();
    };
    const running: Running = { call, offered: [], halt };
    setMaxListeners(0, stopped.signal);
    call.signal.addEventListener('abort', halt);
    this.running.set(job.id, running);
    try {
      const options = { signal: stopped.signal, onItem: call.emit };
      const [result] = await Promise.all(this.members.map((member) => member.call('run', { ...job, stop }, options)));
      return result;
    } finally {
      halt();
    }
  }

  private offer(job: number, item: TaskItem): Promise<void> {
    const running = this.running.get(job);
    if (!running) throw cancelled();
    return new Promise((taken) => {
      running.offered.push({ item, taken });
      void running.call.emit({ kind: 'offer' });
    });
  }

  private async post(mail: Mail): Promise<void> {
    const rank = Math.floor(mail.to / this.members.length);
    if (rank === this.rank) return this.deliverHere(mail);
    const neighbour = await this.neighbour(rank);
    for (let at = 0; at < mail.bytes.length; at += MAIL_PART_BYTES) {
      const bytes = mail.bytes.subarray(at, at + MAIL_PART_BYTES);
      await neighbour.call('deliver', { ...mail, bytes, last: at + MAIL_PART_BYTES >= mail.bytes.length });
    }
  }

  private neighbour(rank: number): Promise<Neighbour> {
    const known = this.neighbours.get(rank);
    if (known) return known;
    const reached = this.reach(rank);
    this.neighbours.set(rank, reached);
    reached.catch((error) => this.end({ reason: 'rank-lost', message: toFailure(error).message }));
    return reached;
  }

  private deliverHere(mail: Mail): void {
    void this.members[mail.to % this.members.length].call('deliver', mail);
  }
}
