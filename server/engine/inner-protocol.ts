import type { FileMethods } from '../../shared/protocol/files.ts';
import type { Method } from '../../shared/rpc/methods.ts';
import type { Task, TaskItem, TaskProgress } from '../pipeline/tasks.ts';
import type { Letter } from '../pipeline/team.ts';
import type { Ending } from './folder.ts';
import type { Address } from './network.ts';

export interface Job {
  /** Rises with each request, and every member starts them in this order. */
  id: number;
  task: Task;
}

/** A letter between two members, for one job. */
export interface Mail extends Letter {
  job: number;
}

/** Mail crosses the network in parts, since it may be larger than a frame. */
export interface MailPart extends Mail {
  last: boolean;
}

/** What a thread serves to its rank. */
export interface MemberMethods {
  configure: Method<{ index: number; size: number; threads: number; cacheBytes: number; brief?: boolean }>;
  describe: FileMethods['describe'];
  /** `stop` is shared memory that turns 1 on cancel, which a busy thread can see. */
  run: Method<Job & { stop: Int32Array }, unknown, TaskProgress>;
  deliver: Method<Mail>;
  /** The thread exits without an answer. */
  end: Method<null>;
}

/** What a rank serves to its threads. */
export interface ThreadHostMethods {
  post: Method<Mail>;
  /** Returns once rank 0 has taken the item. */
  emit: Method<{ job: number; item: TaskItem }>;
}

/** An item waits at its rank until rank 0 has room, so rank 0's memory does not grow with the ranks. */
export type RankItem = TaskProgress | { kind: 'offer' };

/** What a rank serves to rank 0. */
export interface RankMethods {
  /** A `brief` engine ends after a request or two. */
  configure: Method<{ ranksOnNode: number; brief?: boolean }>;
  run: Method<Job, unknown, RankItem>;
  take: Method<{ job: number }, TaskItem>;
  ping: Method<null>;
  end: Method<Ending>;
}

/** What a rank serves to the ranks that connect to it. Only rank 0 answers more than `deliver`. */
export interface NeighbourMethods {
  deliver: Method<MailPart>;
}

export interface LeaderMethods extends NeighbourMethods {
  join: Method<{ rank: number; address: Address }>;
  locate: Method<{ rank: number }, Address>;
  report: Method<Ending>;
}
