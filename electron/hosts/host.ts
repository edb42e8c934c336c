import { isDeepStrictEqual } from 'node:util';
import type { HostProfile } from '../../shared/profiles/profile.ts';
import type { EngineChoice } from '../../shared/protocol/hosts.ts';
import { emptySite, type Site } from '../../shared/protocol/jobs.ts';
import type { Ask } from '../../shared/protocol/questions.ts';
import type { ProfileStore } from '../profiles/store.ts';
import { connectHost } from '../ssh/connect.ts';
import type { HostLink } from '../ssh/link/host-link.ts';
import type { HostTarget, Timing, TransportName } from '../ssh/target.ts';
import { Connection, type Dial } from './connection.ts';
import { hostTarget, isLocal, type NamedHost, nameHost, setupLinesOf } from './host-names.ts';
import { unlessAborted } from './waiting.ts';

export interface HostOptions {
  profiles: ProfileStore;
  ask: Ask;
  /** Read in place of the user's ssh config. */
  sshConfig?: string;
  /** How long to go on trying to get a lost link back. */
  patienceMs: number;
  transport?: TransportName;
  timing?: Partial<Timing>;
  /** Told of each new link before anything is asked of it. */
  onLink?(host: string, link: HostLink): void;
}

const SITE_FRESH_MS = 60_000;
/** A dead route swallows attempts, and TCP repeats them ever more slowly, so most are given up early. */
const BRIEF_ATTEMPT = { seconds: 2, fullEvery: 5 };

/** A machine that the user has named: its profile as it is now, its link, and what its scheduler offers. */
export class Host {
  readonly connection: Connection;
  private site?: { link: HostLink; key: string; atMs: number; answer: Promise<Site> };
  /** The user name that a login was corrected to, and the one that it replaced. */
  private correction?: { from?: string; to?: string };
  private lastNamed?: NamedHost;
  private dialled?: HostTarget;
  private quickToAnswer = false;

  constructor(
    readonly name: string,
    readonly options: HostOptions,
  ) {
    this.connection = new Connection((dial) => this.dial(dial), options.patienceMs);
  }

  get profile(): HostProfile {
    return this.named.profile;
  }

  get isLocal(): boolean {
    return isLocal(this.target);
  }

  get lastChoice(): EngineChoice | undefined {
    return this.options.profiles.lastChoice(this.named.stored ?? this.name);
  }

  rememberChoice(choice: EngineChoice): Promise<void> {
    return this.options.profiles.rememberChoice(this.named.stored ?? this.name, choice);
  }

  /** The profile may have been edited or imported afresh since the link was made. */
  async prepare(signal?: AbortSignal): Promise<HostLink> {
    await this.connection.link(signal);
    await this.approve(signal);
    return this.connection.persist((link) => this.configure(link), signal);
  }

  async describeSite(signal?: AbortSignal): Promise<Site> {
    if (this.isLocal && this.profile.launchProfiles.length === 0) return emptySite();
    const link = await this.prepare(signal);
    const { bankListCommand, setupLines } = this.profile;
    const key = JSON.stringify([bankListCommand, setupLines]);
    if (this.site?.link !== link || this.site.key !== key || Date.now() - this.site.atMs > SITE_FRESH_MS) {
      const answer = this.connection.call('jobs.site', { bankCommand: bankListCommand.trim() || undefined });
      this.site = { link, key, atMs: Date.now(), answer };
      answer.catch(() => {
        this.site = undefined;
      });
    }
    return unlessAborted(this.site.answer, signal);
  }

  /** Whether the link is up and was made with the settings that the profile has now. */
  get isUpToDate(): boolean {
    return this.connection.status.value.state === 'connected' && isDeepStrictEqual(this.dialled, this.target);
  }

  /** A host in use outlives the renaming or deletion of its profile. */
  get named(): NamedHost {
    const { profiles } = this.options;
    if (this.lastNamed?.stored && profiles.find(this.lastNamed.stored)?.name !== this.lastNamed.stored) {
      return this.lastNamed;
    }
    this.lastNamed = nameHost(this.name, (name) => profiles.find(name)?.profile);
    return this.lastNamed;
  }

  get target(): HostTarget {
    const { profile, asked } = this.named;
    return hostTarget(profile, asked);
  }

  private async approve(signal?: AbortSignal): Promise<void> {
    const { stored } = this.named;
    if (stored) await this.options.profiles.approve(stored, this.options.ask, signal);
  }

  private async configure(link: HostLink): Promise<HostLink> {
    const { profile } = this;
    const logDirectory = profile.logDirectory.trim() || profile.installDirectory.trim() || undefined;
    await link.metadata.call('jobs.configure', { setup: setupLinesOf(profile), logDirectory });
    return link;
  }

  private async dial({ signal, onStep, previous, attempt }: Dial): Promise<HostLink> {
    await this.approve(signal);
    const { ask, sshConfig, transport, timing } = this.options;
    const wanted = this.target;
    const user = this.correction && this.correction.from === wanted.user ? this.correction.to : wanted.user;
    const brief = previous && this.quickToAnswer && (attempt + 1) % BRIEF_ATTEMPT.fullEvery !== 0;
    const stepTimes: number[] = [];
    let asked = false;
    const link = await connectHost(previous?.target ?? { ...wanted, user }, {
      ask: (question, until) => {
        asked ||= question.kind !== 'host-key';
        return ask(question, until);
      },
      signal,
      sshConfig,
      transport,
      timing: { ...timing, ...(brief && { connectSeconds: BRIEF_ATTEMPT.seconds }) },
      onStep: (step, fraction) => {
        stepTimes.push(performance.now());
        onStep(step, fraction);
      },
    });
    if (!previous) {
      // Giving up early must never cost somebody a second code.
      this.quickToAnswer = !asked && stepTimes[1] - stepTimes[0] < BRIEF_ATTEMPT.seconds * 500;
      this.correction = { from: wanted.user, to: link.target.user };
      this.dialled = wanted;
    }
    this.options.onLink?.(this.name, link);
    // Calls are served in order, so nothing need wait for the answer.
    this.configure(link).catch(() => undefined);
    return link;
  }
}
