import { hostname } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { FarglassError } from '../../shared/errors.ts';
import type { EmbeddedMethods } from '../../shared/protocol/engine.ts';
import type { Channel } from '../../shared/rpc/channel.ts';
import type { NoMethods } from '../../shared/rpc/methods.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { callDirectly, dispatch, taskHandlers } from './dispatch.ts';
import { Rank } from './rank.ts';

/** An engine of one rank inside a command's own process. It has no folder and no socket, and ends with the process. */
export function serveEmbedded(channel: Channel, threads: Worker[]): void {
  let fail!: (error: Error) => void;
  const lost = new Promise<never>((_resolve, reject) => {
    fail = reject;
  });
  const rank = new Rank(
    0,
    1,
    threads,
    () => lost,
    ({ message }) => fail(new FarglassError(message, { code: 'engine-ended' })),
  );
  const ranks = [callDirectly(rank.work)];
  // Calls are served in order, so nothing need wait for the answer.
  Promise.race([lost, ranks[0].call('configure', { ranksOnNode: 1, brief: true })]).catch(() => {});
  let lastJob = 0;
  new Peer<NoMethods, EmbeddedMethods>(channel, {
    hello: () => ({ jobId: null, ranks: 1, threads: threads.length, nodes: [hostname()] }),
    describe: (request, { signal }) => Promise.race([lost, rank.members[0].call('describe', request, { signal })]),
    ...taskHandlers((task, call) => Promise.race([lost, dispatch(ranks, ++lastJob, task, call)])),
    shutdown: () => rank.close(),
  });
}
