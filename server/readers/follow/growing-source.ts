import { basename } from 'node:path';
import { toFailure } from '../../../shared/errors.ts';
import type { SourceNews } from '../../../shared/protocol/catalog.ts';
import { keysOfSteps } from '../../../shared/protocol/catalog.ts';
import type { FollowRequest } from '../../../shared/protocol/files.ts';
import { isSeriesName } from '../../../shared/series.ts';
import { FileStamps } from '../../file-stamps.ts';
import { mapLimited } from '../../promises.ts';
import { openDatabase, sourceInfo } from '../open.ts';
import type { Database, Step } from '../types.ts';
import { type Inspection, inspectStep } from './inspect-step.ts';
import { isRising, numbersInNames } from './step-numbers.ts';

/** How long a step's files must rest: as a rule, with no earlier step to compare it with, and if it looks unfinished. */
export const REST_MS = { usual: 500, first: 2000, doubtful: 30_000 };
/** Some file systems keep times to the second or two, so a folder may change again without its time changing. */
const COARSE_TIME_MS = 2500;
/** An index that is being written afresh is short for a moment. */
const SHORT_INDEX_MS = 3000;
/** An index may list steps long before they exist. Only this many are watched, and the rest now and then. */
const FAULTY_WATCHED = 4;
const SWEEP_MS = 60_000;
/** A fault lies in one of the files that were read last. */
const SUSPECT_FILES = 16;
/** Waiting does not mend these. */
const LASTING_FAULTS = ['is-folder', 'unreadable-file', 'unknown-format', 'unsupported-feature'];

type Moment = Pick<Inspection, 'time' | 'cycle'>;

/** Tells a source's complete steps from those that are still being written, by looking at its files. */
export class GrowingSource {
  /** When something was last seen to change. */
  activeAtMs = Number.NEGATIVE_INFINITY;
  /** A step seems whole, and has only to rest a moment longer. */
  settling = false;

  private database?: Database;
  private stamps = new FileStamps();
  private reopenAtMs = 0;
  private shortSinceMs?: number;
  private sweptAtMs = 0;
  private keys: string[] = [];
  private readonly complete = new Map<string, Moment>();
  private readonly held = new Map<string, Inspection>();
  private newest?: { key: string; traits: string[]; stamps: FileStamps };
  private contents?: { key: string; step: Step };
  private looked = false;
  /** Of the first step's file. It is looked at only when the newest step has gone. */
  private oldest = new FileStamps();
  private changes = { rewritten: false, restarted: false };
  private trouble?: string;
  private told = { keys: '', waiting: undefined as string | undefined };

  constructor(
    private readonly path: string,
    private readonly options: Omit<FollowRequest, 'path'> = {},
  ) {}

  /** How many files an idle look asks about. */
  get watchedFiles(): number {
    return this.stamps.paths.length;
  }

  async look(nowMs: number): Promise<void> {
    const changed = this.stamps.changed();
    if (changed) this.activeAtMs = nowMs;
    if (changed || nowMs >= this.reopenAtMs) await this.reopen(changed, nowMs);
    if (this.database && !this.trouble && this.shortSinceMs === undefined) await this.takeSteps(this.database, nowMs);
    this.looked = true;
  }

  private async takeSteps(database: Database, nowMs: number): Promise<void> {
    if (this.newest?.stamps.changed()) this.withdraw([this.newest.key]);
    if (this.complete.size === 0) await this.takeOldSteps(database, nowMs);
    await this.takeNewSteps(database, nowMs);
  }

  /** What differs from the last news, if anything. */
  async news(): Promise<SourceNews | undefined> {
    const states = [...this.keys.keys()].filter((state) => this.complete.has(this.keys[state]));
    const next = this.held.get(this.keys[(states.at(-1) ?? -1) + 1]);
    const waiting = this.trouble ?? next?.fault ?? next?.doubt;
    const keys = states.map((state) => this.keys[state]).join();
    const steps =
      states.length > 0 && (keys !== this.told.keys || this.changes.rewritten) && (await this.describe(states));
    if (!steps && waiting === this.told.waiting) return undefined;
    const news = { path: this.path, waiting, ...(steps && { ...steps, ...this.changes }) };
    this.told = { keys: steps ? keys : this.told.keys, waiting };
    if (steps) this.changes = { rewritten: false, restarted: false };
    return news;
  }

  private async reopen(changed: boolean, nowMs: number): Promise<void> {
    const first = !this.looked;
    this.reopenAtMs = changed || first ? nowMs + COARSE_TIME_MS : nowMs + SWEEP_MS;
    this.stamps = new FileStamps();
    try {
      const database = await this.stamps.record(() => openDatabase(this.path));
      this.trouble = undefined;
      if (!changed && !first) this.reopenAtMs = Number.POSITIVE_INFINITY;
      this.adopt(database, changed, nowMs);
    } catch (error) {
      const { code = '', message } = toFailure(error);
      if (first && (this.options.once || LASTING_FAULTS.includes(code))) throw error;
      this.trouble = message;
      if (!this.database?.stepKeys || !isSeriesName(basename(this.path)) || code !== 'missing-file') return;
      // Every file of the series is gone, so whatever comes next is another run.
      this.withdraw([...this.complete.keys()]);
    }
  }

  private adopt(database: Database, changed: boolean, nowMs: number): void {
    const { stepKeys, timeline } = database;
    const keys = keysOfSteps(timeline.timeSteps, stepKeys);
    if (this.newest && !keys.includes(this.newest.key) && !isSeriesName(basename(this.path))) {
      this.shortSinceMs ??= nowMs;
      if (nowMs - this.shortSinceMs < SHORT_INDEX_MS) {
        this.reopenAtMs = this.shortSinceMs + SHORT_INDEX_MS;
        return;
      }
    }
    const before = this.database?.timeline.times ?? [];
    const retimed = timeline.times.some((time, state) => state < before.length && time !== before[state]);
    if (!stepKeys && changed && (timeline.timeSteps === 1 || retimed)) this.withdraw([...this.complete.keys()]);
    const present = new Set(keys);
    if (this.newest && !present.has(this.newest.key) && this.oldest.changed()) this.withdraw([...this.complete.keys()]);
    for (const known of [this.complete, this.held]) {
      for (const key of known.keys()) if (!present.has(key)) known.delete(key);
    }
    if (this.newest && !present.has(this.newest.key)) this.newest = undefined;
    Object.assign(this, { database, keys, shortSinceMs: undefined });
  }

  private withdraw(keys: string[]): void {
    for (const key of keys) this.complete.delete(key);
    if (keys.length > 0 && this.told.keys !== '')
      this.changes = { rewritten: true, restarted: this.changes.restarted || this.complete.size === 0 };
    this.newest = this.contents = undefined;
  }

  private async inspect(database: Database, state: number, nowMs: number): Promise<Inspection> {
    const known = this.held.get(this.keys[state]);
    if (known && !known.stamps.changed(known.fault ? SUSPECT_FILES : undefined)) return known;
    const found = await inspectStep(database, state, database.stepKeys ? [] : this.stamps.paths, nowMs);
    // A file server's clock may be off, so it is believed only about what came before the first look.
    if (this.looked) found.changedAtMs = nowMs;
    this.held.set(this.keys[state], found);
    this.activeAtMs = nowMs;
    return found;
  }

  /** Steps from before two whole ones are taken on trust, since there may be thousands. */
  private async takeOldSteps(database: Database, nowMs: number): Promise<void> {
    if (this.held.size > 0) return;
    let trusted = this.keys.length;
    for (let whole = 0; whole < 2 && trusted > 0; )
      if (!(await this.inspect(database, --trusted, nowMs)).fault) whole++;
    if (trusted === 0) return;
    const { times, cycles } = (await database.readTimeline?.()) ?? database.timeline;
    const lastCycles = [...this.held.values()].flatMap(({ fault, cycle }) => (fault ? [] : [cycle])).reverse();
    const unread = this.options.every && cycles.length === 0 && isRising(lastCycles);
    await mapLimited([...Array(trusted).keys()], async (state) => {
      const header = unread ? (await database.step(state).catch(() => undefined))?.info : undefined;
      this.complete.set(this.keys[state], {
        time: times[state] ?? header?.time,
        cycle: cycles[state] ?? header?.cycle,
      });
    });
  }

  private async takeNewSteps(database: Database, nowMs: number): Promise<void> {
    const found = await this.inspectHeld(database, nowMs);
    const lastWhole = Math.max(
      found.findLast(([, { fault }]) => !fault)?.[0] ?? -1,
      this.keys.indexOf(this.newest?.key ?? ''),
    );
    this.settling = false;
    for (const [state, inspection] of found) {
      if (inspection.fault) continue;
      const followed = state < lastWhole;
      const has = new Set(inspection.traits);
      const lacking = this.newest?.traits.find((trait) => !has.has(trait));
      if (lacking) inspection.doubt ??= `The next step lacks ${lacking}, which the one before has.`;
      const plainRest = followed ? 0 : this.newest || this.told.keys ? REST_MS.usual : REST_MS.first;
      const rest = inspection.doubt ? (followed ? REST_MS.usual : REST_MS.doubtful) : plainRest;
      if (nowMs - inspection.changedAtMs >= rest) this.accept(database, state, inspection);
      else this.settling ||= rest < REST_MS.doubtful;
    }
  }

  private async inspectHeld(database: Database, nowMs: number): Promise<[state: number, Inspection][]> {
    const sweep = nowMs - this.sweptAtMs >= SWEEP_MS;
    if (sweep) this.sweptAtMs = nowMs;
    const last = this.keys.findLastIndex((key) => this.complete.has(key));
    const open = [...this.keys.keys()].filter((state) => !this.complete.has(this.keys[state]));
    const passed = open.filter((state) => state < last).slice(sweep ? 0 : -FAULTY_WATCHED);
    const found: [number, Inspection][] = [];
    let faultsInARow = 0;
    for (const state of [...passed, ...open.filter((state) => state > last)]) {
      const known = this.held.get(this.keys[state]);
      if (faultsInARow >= FAULTY_WATCHED && !sweep && (!known || known.fault)) continue;
      const inspection = await this.inspect(database, state, nowMs);
      found.push([state, inspection]);
      faultsInARow = inspection.fault && state > last ? faultsInARow + 1 : 0;
    }
    return found;
  }

  private accept(database: Database, state: number, { time, cycle, traits }: Inspection): void {
    const key = this.keys[state];
    this.held.delete(key);
    this.complete.set(key, { time, cycle });
    // Steps with no names go by their place, so none can be left out.
    if (!database.stepKeys) {
      for (const earlier of this.keys.slice(0, state)) {
        this.held.delete(earlier);
        if (!this.complete.has(earlier)) this.complete.set(earlier, {});
      }
    }
    if (this.newest && this.keys.indexOf(this.newest.key) > state) return;
    const stamps = new FileStamps();
    for (const file of database.filesOf?.(state).slice(0, 1) ?? []) stamps.note(file);
    this.newest = { key, traits, stamps };
  }

  private async describe(states: number[]): Promise<Pick<SourceNews, 'info' | 'numbers'> | undefined> {
    const database = this.database as Database;
    const keys = states.map((state) => this.keys[state]);
    if (!this.contents || !this.complete.has(this.contents.key)) {
      this.oldest = new FileStamps();
      for (const file of database.filesOf?.(states[0]).slice(0, 1) ?? []) this.oldest.note(file);
      for (const state of [states[0], states[states.length - 1]]) {
        const step = await database.step(state).catch(() => undefined);
        this.contents = step && { key: this.keys[state], step };
        if (step) break;
      }
    }
    if (!this.contents) return undefined;
    const column = (name: keyof Moment): number[] => {
      const listed = database.timeline[`${name}s`];
      if (listed.length > 0) return states.map((state) => listed[state]);
      const read = keys.map((key) => this.complete.get(key)?.[name]);
      return isRising(read) ? read : [];
    };
    const timeline = { timeSteps: states.length, times: column('time'), cycles: column('cycle') };
    const info = sourceInfo({ ...database, stepKeys: database.stepKeys && keys }, this.contents.step, timeline);
    const passed = this.keys.slice(0, states.at(-1)).flatMap((key) => this.held.get(key)?.fault ?? []);
    info.notes.push(...passed.slice(-FAULTY_WATCHED).map((fault) => `A step is left out. ${fault}`));
    const files = states.map((state) => database.filesOf?.(state)[0] ?? '');
    const counted = timeline.cycles.length > 0 && isRising(timeline.cycles);
    return { info, numbers: counted ? timeline.cycles : (numbersInNames(this.path, files) ?? states) };
  }
}
