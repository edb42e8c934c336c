import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../../shared/errors.ts';
import type { SourceInfo, SourceNews } from '../../shared/protocol/catalog.ts';
import { count } from '../../shared/text.ts';
import { Attachment } from './attachment.ts';
import { reachLeader, readSimulation } from './entries.ts';
import { simulationEnded } from './link.ts';
import { describeStep, stepOfKey } from './steps.ts';

const LOOK_AGAIN_MS = 1000;

interface Following {
  signal: AbortSignal;
  /** Go on by one cycle, and stay attached. */
  once?: boolean;
  every?: boolean;
  lastKey?: string;
  /** A simulation that is not running is waited for, and is no failure. */
  mayStartLater: boolean;
}

/** The metadata server's side of the simulations that its client watches. Paths are those of their entries. */
export class Viewer {
  private readonly attachments = new Map<string, Attachment>();

  constructor(private readonly clientIsThere: () => boolean) {}

  /** What its first cycle held. The simulation is not asked. */
  async glance(path: string): Promise<SourceInfo> {
    const simulation = await readSimulation(path);
    return { ...(await describeStep(simulation, simulation.entry.first)), times: [], cycles: [] };
  }

  /** Attaches, and waits for the next cycle. That stays the viewer's step until it is done with it. */
  async describe(path: string, signal: AbortSignal): Promise<SourceInfo> {
    const attachment = await this.attach(path, signal);
    const step = await attachment.stepAfter(-1, signal);
    if (!step) throw simulationEnded(`The simulation ${basename(path)} finished before another cycle came.`);
    return describeStep(attachment.simulation, step);
  }

  async follow(path: string, report: (news: SourceNews) => unknown, following: Following): Promise<void> {
    const { signal, once, every = false, lastKey = '' } = following;
    const attachment = await this.attachWhenRunning(path, report, following);
    let known = once ? (attachment.step?.step ?? -1) : -1;
    attachment.done(known);
    const before = stepOfKey(attachment.simulation, lastKey) ?? -1;
    const leave = once ? undefined : attachment.join(every);
    try {
      if (!attachment.step) await report({ path, waiting: `Waiting for the next cycle of ${basename(path)}.` });
      do {
        const step = await attachment.stepAfter(known, signal);
        if (!step) return;
        const info = await describeStep(attachment.simulation, step);
        const seen = Math.max(known, before);
        const missed = every && seen >= 0 ? step.step - seen - 1 : 0;
        if (missed > 0) info.notes.push(`${count(missed, 'cycle')} went by unseen before cycle ${info.cycle}.`);
        known = step.step;
        await report({ path, info, numbers: info.cycles });
      } while (!once);
    } finally {
      leave?.();
      if (leave && attachment.ending && this.attachments.get(path) === attachment) this.attachments.delete(path);
    }
  }

  done(path: string, key: string): void {
    const attachment = this.attachments.get(path);
    attachment?.done(stepOfKey(attachment.simulation, key) ?? -1);
  }

  private async attachWhenRunning(
    path: string,
    report: (news: SourceNews) => unknown,
    { signal, once, mayStartLater }: Following,
  ): Promise<Attachment> {
    // It may have ended since it was described, and this is how the client learns the way in which it did.
    const known = this.attachments.get(path);
    if (known && !mayStartLater) return known;
    for (let first = true; ; first = false) {
      try {
        return await this.attach(path, signal);
      } catch (error) {
        if (once || !mayStartLater || !hasCode(error, 'simulation-ended')) throw error;
      }
      if (first) await report({ path: basename(path), waiting: `Waiting for ${basename(path)} to start.` });
      await sleep(LOOK_AGAIN_MS, undefined, { signal });
    }
  }

  private async attach(path: string, signal: AbortSignal): Promise<Attachment> {
    const running = (): Attachment | undefined => {
      const known = this.attachments.get(path);
      return known?.ending ? undefined : known;
    };
    const known = running();
    if (known) return known;
    const simulation = await readSimulation(path);
    const link = await reachLeader(simulation, signal);
    const rival = running();
    if (rival) link.close();
    const attachment = rival ?? new Attachment(simulation, link, this.clientIsThere);
    this.attachments.set(path, attachment);
    return attachment;
  }
}
