import { createHash } from 'node:crypto';
import type { DrawItem, DrawRequest } from '../../shared/protocol/engine.ts';
import type { DrawSummary, Piece, SurfacePiece } from '../../shared/protocol/geometry.ts';
import { packPiece } from '../../shared/protocol/piece-codec.ts';
import type { Vec3 } from '../../shared/values.ts';
import { sequence } from '../mesh/lists.ts';
import { boundsOfPoints } from '../mesh/measures/extents.ts';
import { sum } from '../pipeline/parts.ts';
import type { PlotContext, TeamContext } from '../pipeline/types.ts';
import { deflateTokens } from './deflate.ts';
import { surfacePiece } from './narrow.ts';
import { reduce } from './reduce.ts';
import { merge, mergeKey, split } from './regroup.ts';
import { type Geometry, primitiveCount } from './types.ts';

/** About a megabyte on the wire, so that other messages can overtake a large picture. */
const PIECE_PRIMITIVES = 2 ** 18;
const SMALL_PRIMITIVES = PIECE_PRIMITIVES / 4;
const FIRST_FLUSH_MS = 250;
/** The share of the budget that may be spent before the total is known. */
const EARLY_SHARE = 0.75;
/** What a whole draft aims for: under a second of a slow link. */
const DRAFT_PRIMITIVES = 400_000;
const SENDS_IN_FLIGHT = 2;

type Onward = (merged: Geometry) => unknown;

interface Held {
  geometry: Geometry;
  /** Its primitives before any reduction. */
  count: number;
  draft?: number;
}

/**
 * One member's pieces on their way to the client. While the picture looks set to fit the budget they go at once,
 * in full. Otherwise they wait until the team knows the total, and are then reduced alike.
 */
export class Delivery {
  private readonly small = new Map<string, { geometries: Geometry[]; count: number }>();
  private readonly held: Held[] = [];
  private readonly sending: Promise<void>[] = [];
  private readonly budget: number;
  private fractionDone = 1;
  private flushAfter = FIRST_FLUSH_MS;
  private readonly start = performance.now();
  private sent = 0;
  private heldCount = 0;
  private outcome = { triangles: 0, reduced: false };

  /** `share` is the fraction of all parts that this member has. */
  constructor(
    private readonly request: DrawRequest,
    private readonly share: number,
    private readonly context: TeamContext,
    private readonly emit: (item: DrawItem) => Promise<void>,
  ) {
    this.budget = request.triangleBudget > 0 ? request.triangleBudget : Infinity;
  }

  /** The fraction of this member's parts that the pieces so far came from. */
  reached(fraction: number): void {
    if (fraction > 0) this.fractionDone = fraction;
  }

  async add(piece: Parameters<PlotContext['emit']>[0]): Promise<void> {
    if (piece.kind !== 'geometry') return this.send(piece);
    for (const geometry of split(piece, PIECE_PRIMITIVES)) {
      await (primitiveCount(geometry) < SMALL_PRIMITIVES ? this.collect(geometry) : this.route(geometry));
    }
    // Doubling the wait shows slow work early and still makes few pieces.
    if (performance.now() - this.start > this.flushAfter) {
      this.flushAfter = (performance.now() - this.start) * 2;
      await this.flush();
    }
  }

  /** Collective. */
  async finish(): Promise<Pick<DrawSummary, 'triangles' | 'reduced'>> {
    const { team, progress } = this.context;
    await this.poolLeftovers();
    const [sent, held] = await team.allReduce([this.sent, this.heldCount], (a, b) => [a[0] + b[0], a[1] + b[1]]);
    const ratio = Math.min(1, Math.max(0, this.budget - sent) / held);
    const total = this.held.length;
    const queue = farthestFirst(this.held.splice(0), this.request.focus);
    for (let next = queue.pop(), allowance = 0; next; next = queue.pop()) {
      progress('Sending the detail', total - queue.length - 1, total);
      // What one piece leaves of its share goes to the next.
      allowance += next.count * ratio;
      const geometry = reduce(next.geometry, Math.floor(allowance));
      allowance -= primitiveCount(geometry);
      this.outcome.reduced ||= primitiveCount(geometry) < next.count;
      await this.sendFinal(geometry, next.draft);
    }
    await Promise.all(this.sending);
    return team.allReduce(this.outcome, (a, b) => ({
      triangles: a.triangles + b.triangles,
      reduced: a.reduced || b.reduced,
    }));
  }

  /** Collective. What is still small goes to a few members, so that a large team does not mean many pieces. */
  private async poolLeftovers(): Promise<void> {
    const { team } = this.context;
    const own = [...this.small.values()].flatMap(({ geometries }) => geometries);
    this.small.clear();
    const total = await team.allReduce(sum(own.map(primitiveCount)), (a, b) => a + b);
    const pool = team.index % Math.ceil(total / (PIECE_PRIMITIVES / 2));
    const arrived = await team.exchange(sequence(team.size).map((to) => (to === pool && own.length > 0 ? own : null)));
    const hold = (geometry: Geometry): void => {
      this.heldCount += primitiveCount(geometry);
      this.held.push({ geometry, count: primitiveCount(geometry) });
    };
    for (const geometry of arrived.flatMap((geometries) => geometries ?? [])) await this.collect(geometry, hold);
    await this.flush(hold);
  }

  private async collect(geometry: Geometry, onward?: Onward): Promise<void> {
    const key = mergeKey(geometry);
    const group = this.small.get(key) ?? { geometries: [], count: 0 };
    this.small.set(key, group);
    group.geometries.push(geometry);
    group.count += primitiveCount(geometry);
    if (group.count + SMALL_PRIMITIVES > PIECE_PRIMITIVES) await this.flush(onward, [key]);
  }

  private async flush(
    onward: Onward = (merged) => this.route(merged),
    keys: string[] = [...this.small.keys()],
  ): Promise<void> {
    for (const key of keys) {
      const geometries = this.small.get(key)?.geometries ?? [];
      this.small.delete(key);
      await onward(merge(geometries));
    }
  }

  private async route(geometry: Geometry): Promise<void> {
    const { team, signal } = this.context;
    signal.throwIfAborted();
    const count = primitiveCount(geometry);
    const expected = (this.sent + this.heldCount + count) / this.fractionDone / this.share;
    if (expected <= this.budget * EARLY_SHARE) {
      this.sent += count;
      return this.sendFinal(geometry);
    }
    this.heldCount += count;
    // Once this member alone is over the budget, a reduction is certain, and making most of it now bounds memory.
    const keep = Math.min(this.budget / this.heldCount, (2 * this.budget) / expected);
    const waiting = this.heldCount > this.budget && keep < 0.5 ? reduce(geometry, Math.ceil(count * keep)) : geometry;
    const ratio = Math.min(DRAFT_PRIMITIVES, this.budget / 4) / expected;
    const drafted = this.request.drafts && expected > 2 * DRAFT_PRIMITIVES;
    const draft = drafted ? this.held.length * team.size + team.index : undefined;
    this.held.push({ geometry: waiting, count, draft });
    if (drafted) await this.send(surfacePiece(reduce(waiting, Math.ceil(count * ratio))), { draft });
  }

  private async sendFinal(geometry: Geometry, replaces?: number): Promise<void> {
    if (geometry.primitive === 'triangles') this.outcome.triangles += primitiveCount(geometry);
    if (primitiveCount(geometry) > 0 || replaces !== undefined) await this.send(surfacePiece(geometry), { replaces });
  }

  private async send(piece: Piece, marks: { draft?: number; replaces?: number } = {}): Promise<void> {
    this.context.signal.throwIfAborted();
    const { lossless, knownShapes } = this.request;
    const shape = knownShapes && piece.kind === 'surface' && marks.draft === undefined ? shapeHash(piece) : undefined;
    const shapeless = (shape !== undefined && knownShapes?.includes(shape)) || undefined;
    const packed = await packPiece(piece, lossless ? undefined : deflateTokens, shapeless);
    const sending = this.emit({ kind: 'piece', packed, ...marks, shape, shapeless });
    // Its failure is seen when it is awaited, unless the request has failed before that.
    sending.catch(() => {});
    this.sending.push(sending);
    if (this.sending.length >= SENDS_IN_FLIGHT) await this.sending.shift();
  }
}

function shapeHash({ positions, indices, primitive, origin }: SurfacePiece): string {
  return createHash('sha256')
    .update(`${primitive} ${origin} ${indices.length}`)
    .update(positions)
    .update(indices)
    .digest('base64');
}

function farthestFirst(held: Held[], focus: Vec3 | undefined): Held[] {
  if (!focus) return held.reverse();
  const distanceOf = ({ geometry }: Held): number => {
    const bounds = boundsOfPoints(geometry.points) ?? [0, 0, 0, 0, 0, 0];
    return Math.hypot(...focus.map((at, axis) => Math.max(bounds[axis * 2] - at, 0, at - bounds[axis * 2 + 1])));
  };
  const placed = held.map((entry) => ({ entry, distance: distanceOf(entry) }));
  return placed.sort((a, b) => b.distance - a.distance).map(({ entry }) => entry);
}
