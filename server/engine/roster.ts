import { FarglassError } from '../../shared/errors.ts';
import { type ByteStream, streamChannel } from '../../shared/rpc/channel.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { Silence } from './ending.ts';
import type { Ending, Settings } from './folder.ts';
import type { LeaderMethods, MailPart, NeighbourMethods, RankMethods } from './inner-protocol.ts';
import type { Address } from './network.ts';

interface Follower {
  peer: Peer<RankMethods & NeighbourMethods, LeaderMethods>;
  address: Address;
}

/** When a whole job is cancelled, rank 0's own signal is the better cause, and may come a moment later. */
const LOSS_DELAY_MS = 150;
const MISSING_SHOWN = 8;

/** Rank 0's record of the other ranks. One that does not arrive, falls silent or leaves ends the engine. */
export class Roster {
  readonly followers = new Map<number, Follower>();
  readonly complete: Promise<void>;
  private checkComplete!: () => void;

  constructor(
    private readonly settings: Settings,
    private readonly deliver: (mail: MailPart) => void,
    private readonly end: (ending: Ending) => void,
  ) {
    const deadline = setTimeout(() => this.giveUp(), settings.rankSeconds * 1000);
    this.complete = new Promise((resolve) => {
      this.checkComplete = () => {
        if (this.followers.size < settings.ranks - 1) return;
        clearTimeout(deadline);
        resolve();
      };
    });
    this.checkComplete();
  }

  admit(stream: ByteStream): void {
    const peer: Follower['peer'] = new Peer<RankMethods & NeighbourMethods, LeaderMethods>(streamChannel(stream), {
      join: ({ rank, address }) => this.join(rank, { peer, address }),
      locate: ({ rank }) => this.follower(rank).address,
      deliver: this.deliver,
      report: ({ reason, message }) => this.lose(message, reason === 'failed' ? reason : 'rank-lost'),
    });
  }

  follower(rank: number): Follower {
    const follower = this.followers.get(rank);
    if (!follower) throw new FarglassError(`The engine has no rank ${rank}.`);
    return follower;
  }

  private join(rank: number, follower: Follower): void {
    const { peer, address } = follower;
    const { ranks, rankSeconds } = this.settings;
    if (!(rank > 0 && rank < ranks) || this.followers.has(rank)) {
      throw new FarglassError(`The launcher gave the number ${rank} to more than one of the ${ranks} ranks.`);
    }
    const who = `Rank ${rank} on ${address.hostname}`;
    const silence: Silence = new Silence(
      rankSeconds,
      () => this.lose(`${who} has been silent for ${rankSeconds} s.`),
      () => void peer.call('ping', null).then(silence.reset, () => {}),
    );
    void peer.closed.then(() => this.lose(`${who} was lost: it was killed, ran out of memory, or its node failed.`));
    this.followers.set(rank, follower);
    this.checkComplete();
  }

  private lose(message: string, reason: Ending['reason'] = 'rank-lost'): void {
    setTimeout(() => this.end({ reason, message }), LOSS_DELAY_MS);
  }

  private giveUp(): void {
    const { ranks, rankSeconds } = this.settings;
    const missing = Array.from({ length: ranks - 1 }, (_, at) => at + 1).filter((rank) => !this.followers.has(rank));
    const names = `${missing.slice(0, MISSING_SHOWN).join(', ')}${missing.length > MISSING_SHOWN ? ', ...' : ''}`;
    this.end({
      reason: 'rank-lost',
      message: `${missing.length === 1 ? 'Rank' : 'Ranks'} ${names} of ${ranks} did not reach rank 0 within ${rankSeconds} s.`,
    });
  }
}
