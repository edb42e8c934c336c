import { hostname } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { FarglassError, hasCode } from '../../shared/errors.ts';
import type { EngineInfo, EngineMethods } from '../../shared/protocol/engine.ts';
import type { CallContext, Handlers } from '../../shared/rpc/methods.ts';
import type { Task } from '../pipeline/tasks.ts';
import { Attendance } from './attendance.ts';
import { callDirectly, dispatch, type RankCaller, taskHandlers } from './dispatch.ts';
import { lifetime } from './ending.ts';
import type { Ending, EngineFolder, Settings } from './folder.ts';
import { forkRanks } from './forked-ranks.ts';
import { callBack, gate, listen } from './network.ts';
import { Rank, startThreads } from './rank.ts';
import { Roster } from './roster.ts';

const CLOSED: Ending = { reason: 'closed', message: 'The engine was closed.' };
const FOLDER_CHECK_MS = 1000;
const FAREWELL_MS = 1000;

/** The life of rank 0, which serves the clients. */
export async function lead(folder: EngineFolder, settings: Settings): Promise<Ending> {
  const { end, ended } = lifetime(0);
  const reap = settings.forkRanks ? forkRanks(settings.ranks, end) : undefined;
  const own: Rank = new Rank(
    0,
    settings.ranks,
    startThreads(settings.threads),
    async (rank) => roster.follower(rank).peer,
    end,
  );
  const roster: Roster = new Roster(settings, own.deliver, end);
  const attendance = new Attendance(settings, end);
  const ready = roster.complete.then(() => assemble(own, roster, settings));
  // A lost rank ends the engine, and requests then fail with that cause.
  ready.catch(() => {});

  const waiting = new Set<(ending: Ending) => void>();
  const untilEnded = <Result>(work: Promise<Result>): Promise<Result> =>
    new Promise((resolve, reject) => {
      const fail = ({ message }: Ending): void => reject(new FarglassError(message, { code: 'engine-ended' }));
      waiting.add(fail);
      work.then(resolve, (error) => (hasCode(error, 'link-lost') ? ended.then(fail) : reject(error)));
      work.finally(() => waiting.delete(fail)).catch(() => {});
    });

  let lastJob = 0;
  const serve = (task: Task, call: CallContext<unknown>): Promise<unknown> =>
    attendance.during(() => untilEnded(ready.then(({ ranks }) => dispatch(ranks, ++lastJob, task, call))));

  const handlers: Handlers<EngineMethods> = {
    hello: async () => (await untilEnded(ready)).info,
    ...taskHandlers(serve),
    shutdown: () => end(CLOSED),
  };
  const admit = gate(settings, (stream, role) =>
    role === 'rank' ? roster.admit(stream) : attendance.admit(stream, handlers),
  );
  folder.writeAddress(await listen(settings, admit));
  const watch = setTimeout(async () => {
    if (await folder.settingsRemoved()) end(CLOSED);
    const callback = await folder.takeCallback();
    if (callback) callBack(callback, admit);
    watch.refresh();
  }, FOLDER_CHECK_MS);

  const ending = await ended;
  folder.writeExit(ending);
  for (const fail of waiting) fail(ending);
  await Promise.allSettled(
    [...roster.followers.values()].map(({ peer }) =>
      peer.call('end', ending, { signal: AbortSignal.timeout(FAREWELL_MS) }),
    ),
  );
  await Promise.all([reap?.(), own.close()]);
  await nextTurn();
  return ending;
}

async function assemble(
  own: Rank,
  roster: Roster,
  { ranks: count, threads, brief }: Settings,
): Promise<{ ranks: RankCaller[]; info: EngineInfo }> {
  const followers = Array.from({ length: count - 1 }, (_, at) => roster.follower(at + 1));
  const ranks = [callDirectly(own.work), ...followers.map(({ peer }) => peer)];
  const hosts = [hostname(), ...followers.map(({ address }) => address.hostname)];
  const ranksOn = new Map<string, number>();
  for (const host of hosts) ranksOn.set(host, (ranksOn.get(host) ?? 0) + 1);
  await Promise.all(
    ranks.map((rank, at) => rank.call('configure', { ranksOnNode: ranksOn.get(hosts[at]) ?? 1, brief })),
  );
  return {
    ranks,
    info: { jobId: process.env.SLURM_JOB_ID ?? null, ranks: count, threads, nodes: [...ranksOn.keys()] },
  };
}
