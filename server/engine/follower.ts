import { setTimeout as sleep } from 'node:timers/promises';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import { type ByteStream, streamChannel } from '../../shared/rpc/channel.ts';
import type { NoMethods } from '../../shared/rpc/methods.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { lifetime, Silence } from './ending.ts';
import type { Ending, EngineFolder, Settings } from './folder.ts';
import type { LeaderMethods, NeighbourMethods, RankMethods } from './inner-protocol.ts';
import { dial, gate, listen } from './network.ts';
import { type Neighbour, Rank, startThreads } from './rank.ts';

const REPORT_MS = 1000;

/** The life of every rank but 0. */
export async function follow(folder: EngineFolder, settings: Settings, number: number): Promise<Ending> {
  const { end, ended } = lifetime(number);
  let leader: Peer<LeaderMethods, RankMethods & NeighbourMethods> | undefined;

  const reach = async (rank: number): Promise<Neighbour> => {
    if (!leader) throw new FarglassError('Rank 0 has not been reached.');
    if (rank === 0) return leader;
    const address = await leader.call('locate', { rank });
    return new Peer<NeighbourMethods>(streamChannel(await dial(address, settings.secret)));
  };
  const rank = new Rank(number, settings.ranks, startThreads(settings.threads), reach, end);

  const join = async (): Promise<void> => {
    const admit = gate(settings, (stream) => {
      new Peer<NoMethods, NeighbourMethods>(streamChannel(stream), { deliver: rank.deliver });
    });
    const address = await listen(settings, admit);
    const stream = await findLeader(folder, settings, end);
    const silence = new Silence(settings.rankSeconds, () =>
      end({ reason: 'rank-lost', message: `Rank 0 has been silent for ${settings.rankSeconds} s.` }),
    );
    leader = new Peer<LeaderMethods, RankMethods & NeighbourMethods>(streamChannel(stream), {
      ...rank.work,
      deliver: rank.deliver,
      ping: silence.reset,
      end,
    });
    void leader.closed.then(() => end({ reason: 'rank-lost', message: 'The connection to rank 0 was lost.' }));
    await leader.call('join', { rank: number, address });
  };
  join().catch((error) => end({ reason: 'failed', message: toFailure(error).message }));

  const ending = await ended;
  await leader?.call('report', ending, { signal: AbortSignal.timeout(REPORT_MS) }).catch(() => {});
  // Rank 0 cannot record what it never heard of.
  if (!leader) folder.writeExit(ending);
  await rank.close();
  return ending;
}

async function findLeader(
  folder: EngineFolder,
  { secret, rankSeconds }: Settings,
  end: (ending: Ending) => void,
): Promise<ByteStream> {
  const deadline = performance.now() + rankSeconds * 1000;
  let cause = `Rank 0 left no address in ${folder.path} within ${rankSeconds} s.`;
  for (let pause = 5; performance.now() < deadline; pause = Math.min(pause * 1.3, 1000)) {
    const exit = folder.readExit();
    if (exit) end(exit);
    const address = folder.readAddress();
    try {
      if (address) return await dial(address, secret);
    } catch (error) {
      cause = toFailure(error).message;
    }
    await sleep(pause);
  }
  throw new FarglassError(cause);
}
