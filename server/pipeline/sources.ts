import { LRUCache } from 'lru-cache';
import { FarglassError } from '../../shared/errors.ts';
import type { Timeline } from '../../shared/protocol/catalog.ts';
import { arrayBytes } from '../../shared/rpc/frames.ts';
import { FileStamps } from '../file-stamps.ts';
import type { Horizon } from '../horizons/types.ts';
import type { Block } from '../mesh/types.ts';
import type { Database, Domain, ReadRequest, Step } from '../readers/types.ts';
import { BlockCache, type CacheScope } from './block-cache.ts';
import { freshPageTime } from './fresh-pages.ts';
import { type Facts, factsIn } from './parts.ts';

const MAX_SOURCES = 32;
/** Playback seldom comes back to old steps, and the client keeps their pictures. */
const MAX_STEPS = 8;
/** A slab that came this fast costs hardly more to read again than to keep, so a brief engine keeps it only then. */
const CHEAP_BYTES_PER_MS = 400_000;

/** The wait for fresh pages is left out, or each slab that is kept would make the next one look slow. */
const wasCheap = (bytes: number, ms: number): boolean =>
  ms < bytes / CHEAP_BYTES_PER_MS || ms - freshPageTime(bytes) < bytes / CHEAP_BYTES_PER_MS;

interface OpenSource {
  stamps: FileStamps;
  database: Database;
  timeline?: Timeline;
}

/** One member's open files and what it has read of them. Whatever came from a file that has changed is dropped. */
export class Sources {
  readonly cache: BlockCache;
  private readonly sources = new LRUCache<string, OpenSource>({ max: MAX_SOURCES });
  private readonly steps = new LRUCache<string, OpenStep>({ max: MAX_STEPS, dispose: (step) => step.close() });

  constructor(
    private readonly open: (path: string) => Promise<Database>,
    cacheBytes: number,
    /** The engine ends after a request or two, so the cache serves only further passes of the same one. */
    private readonly brief = false,
  ) {
    this.cache = new BlockCache(cacheBytes);
  }

  forget(): void {
    this.sources.clear();
  }

  /** With the times that only each step's own header holds. */
  async timeline(path: string): Promise<Timeline> {
    const source = await this.source(path);
    const { database, stamps } = source;
    source.timeline ??= await stamps.record(() => database.readTimeline?.());
    return source.timeline ?? database.timeline;
  }

  async horizons(path: string): Promise<Horizon[]> {
    return (await this.source(path)).database.horizons ?? [];
  }

  private async source(path: string): Promise<OpenSource> {
    const known = this.sources.get(path);
    if (known && !known.stamps.changed()) return known;
    const stamps = new FileStamps();
    const source = { stamps, database: await stamps.record(() => this.open(path)) };
    this.sources.set(path, source);
    return source;
  }

  /** Where a step is now. A file system may be slow to show a change, so an unknown step gets a fresh look. */
  private async locate(path: string, state: number, key?: string): Promise<{ database: Database; state: number }> {
    for (const last of [false, true]) {
      const { database } = await this.source(path);
      const { stepKeys, timeline } = database;
      const found = key === undefined || !stepKeys || stepKeys[state] === key ? state : stepKeys.indexOf(key);
      if (found >= 0 && (last || found < timeline.timeSteps)) return { database, state: found };
      this.sources.delete(path);
    }
    throw new FarglassError(`${path} no longer has that time step.`, {
      code: 'no-such-step',
      hint: 'Read the source again to see the steps that it has now.',
    });
  }

  /** With `stepKey`, the step of that name wherever it is now. */
  async step(path: string, asked: number, stepKey?: string): Promise<OpenStep> {
    const { database, state } = await this.locate(path, asked, stepKey);
    const key = `${database.stepKeys?.[state] ?? state} ${path}`;
    const known = this.steps.get(key);
    if (known?.stamps.changed()) {
      this.steps.delete(key);
      this.sources.delete(path);
      return this.step(path, asked, stepKey);
    }
    if (known?.moveTo(database, state)) return known;
    const stamps = new FileStamps();
    const step = await stamps
      .record(() => database.step(state))
      .catch((error) => {
        // A half-written file may be whole next time, and the database may remember its first look.
        this.sources.delete(path);
        throw error;
      });
    const opened = new OpenStep(database, state, step, stamps, this.cache.scope(), this.brief);
    this.steps.set(key, opened);
    return opened;
  }
}

export class OpenStep {
  readonly info: Step['info'];
  private readonly domains = new Map<string, Domain>();
  private readonly passedOver = new Set<string>();
  private readonly facts = new Map<string, Facts>();

  constructor(
    private database: Database,
    public state: number,
    private readonly step: Step,
    readonly stamps: FileStamps,
    readonly blocks: CacheScope,
    private readonly brief: boolean,
  ) {
    const { times, cycles } = database.timeline;
    this.info = { ...step.info, time: times[state] ?? step.info.time, cycle: cycles[state] ?? step.info.cycle };
  }

  /** Says whether this is also that step of the database, which may have been opened again since. */
  moveTo(database: Database, state: number): boolean {
    const sameTime = database.timeline.times[state] === this.database.timeline.times[this.state];
    if (database !== this.database && !(database.stepKeys && sameTime)) return false;
    this.database = database;
    this.state = state;
    return true;
  }

  async domain(mesh: string, index: number): Promise<Domain> {
    const key = `${index} ${mesh}`;
    const domain = this.domains.get(key) ?? (await this.stamps.record(() => this.step.domain(mesh, index)));
    this.domains.set(key, domain);
    return domain;
  }

  /** Facts are small, and outlive the blocks that they describe. */
  factsFor(key: string): Facts {
    return factsIn(this.facts, key);
  }

  readUncached(domain: Domain, request: ReadRequest): Promise<Block> {
    return this.stamps.record(() => domain.read(request));
  }

  /** Where the cache keeps this piece of a domain. A material holds values only of the variables that were read along with it. */
  keyOf(mesh: string, index: number, piece: unknown, variables: string[]): string {
    const mixed = this.info.materials.some(({ name }) => variables.includes(name));
    return JSON.stringify([mesh, index, piece, mixed && variables.toSorted()]);
  }

  /** Reads only the variables that the cache lacks. The block may hold others too. */
  async read(mesh: string, index: number, request: ReadRequest): Promise<Block> {
    const key = this.keyOf(mesh, index, request.slab, request.variables);
    const { blocks: [known] = [], asked = [] } = this.blocks.get(key) ?? {};
    const variables = request.variables.filter((name) => !asked.includes(name));
    if (known && variables.length === 0) return known;
    const start = performance.now();
    const read = await this.readUncached(await this.domain(mesh, index), { ...request, variables });
    const block: Block = known ? { ...known, fields: new Map([...known.fields, ...read.fields]) } : read;
    const cheap = this.brief && request.slab && wasCheap(arrayBytes(read), performance.now() - start);
    if (cheap && !this.passedOver.has(key)) this.passedOver.add(key);
    else this.blocks.set(key, { blocks: [block], asked: [...asked, ...variables] });
    return block;
  }

  close(): void {
    this.blocks.close();
  }
}
