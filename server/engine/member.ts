import { homedir, hostname } from 'node:os';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { cancelled, FarglassError } from '../../shared/errors.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { fileHandlers } from '../metadata/files.ts';
import { freeGarbage } from '../pipeline/garbage.ts';
import { Sources } from '../pipeline/sources.ts';
import { runTask } from '../pipeline/tasks.ts';
import { Mailbox, TreeTeam } from '../pipeline/team.ts';
import { openDatabase } from '../readers/open.ts';
import { choreNamed } from '../threads/chores.ts';
import { joinThreads } from '../threads/spare-threads.ts';
import type { MemberMethods, ThreadHostMethods } from './inner-protocol.ts';
import { portChannel } from './port-channel.ts';

/** The life of a worker thread: one member of the team. */
function serveAsMember(): void {
  const mailboxes = new Map<number, Mailbox>();
  let lastStarted = 0;
  let place = { index: 0, size: 1 };
  let sources: Sources;

  const mailboxOf = (job: number): Mailbox => {
    const mailbox = mailboxes.get(job) ?? new Mailbox();
    mailboxes.set(job, mailbox);
    return mailbox;
  };

  const rank: Peer<ThreadHostMethods, MemberMethods> = new Peer<ThreadHostMethods, MemberMethods>(
    portChannel(parentPort as MessagePort),
    {
      configure({ cacheBytes, brief, threads, ...given }) {
        place = given;
        sources = new Sources(openDatabase, cacheBytes, brief);
        if (threads > 1) joinThreads(choreNamed);
      },
      describe: (request, call) => fileHandlers(homedir()).describe(request, call),
      end: () => process.exit(),
      deliver(mail) {
        // Mail may overtake its job, or arrive after the job has failed.
        if (mail.job > lastStarted || mailboxes.has(mail.job)) mailboxOf(mail.job).deliver(mail);
      },
      async run({ id, task, stop }, call) {
        lastStarted = id;
        freeGarbage();
        const signal = pollingSignal(call.signal, stop);
        const team = new TreeTeam(place, mailboxOf(id), (letter) => rank.call('post', { ...letter, job: id }), signal);
        try {
          return await runTask(task, {
            team,
            sources,
            signal,
            emit: (item) => rank.call('emit', { job: id, item }, { signal }),
            progress: (progress) => void call.emit(progress),
          });
        } catch (error) {
          throw error instanceof RangeError && /alloca|memory|array length/i.test(error.message)
            ? outOfMemory(error)
            : error;
        } finally {
          mailboxes.delete(id);
        }
      },
    },
  );
}

function outOfMemory({ message }: Error): FarglassError {
  return new FarglassError(`The engine on ${hostname()} has too little memory for this request.`, {
    code: 'out-of-memory',
    details: message,
    hint: 'Start a job with more memory or more nodes, or switch some domains off.',
  });
}

/** Makes `throwIfAborted` see a cancel even while this thread is too busy to receive messages. */
function pollingSignal(signal: AbortSignal, stop: Int32Array): AbortSignal {
  const throwIfTold = signal.throwIfAborted.bind(signal);
  signal.throwIfAborted = (): void => {
    if (Atomics.load(stop, 0) !== 0) throw cancelled();
    throwIfTold();
  };
  return signal;
}

serveAsMember();
