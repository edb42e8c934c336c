import { LRUCache } from 'lru-cache';
import { FarglassError } from '../../../shared/errors.ts';
import { arrayBytes } from '../../../shared/rpc/frames.ts';
import type { Dataset, TeamContext } from '../../pipeline/types.ts';
import { BoxTree } from '../../sampling/box-tree.ts';
import type { Region } from '../../sampling/regions.ts';
import { Sampler } from '../../sampling/sampler.ts';
import { probeOf } from '../../sampling/vector-probe.ts';
import type { Ending, Stepper, Tracer } from './stepper.ts';

/** A run of one curve's rows. The last one says why the curve ended. */
export interface Stretch {
  curve: number;
  order: number;
  rows: Float64Array;
  ending?: Ending;
}

/** Curves come back to the same blocks round after round. */
const KEPT_BYTES = 512 * 2 ** 20;
const MAX_POINTS_PER_MEMBER = 20_000_000;

/** Collective. Each member moves the tracers that are in its own parts, and passes on those that leave them. */
export async function trace(
  { parts, variable }: Dataset,
  regions: Region[],
  own: Tracer[],
  stepper: Stepper,
  carriedNames: string[],
  context: TeamContext,
): Promise<Stretch[]> {
  const { team, signal } = context;
  const tree = new BoxTree(Float64Array.from(regions.flatMap(({ box }) => box)), Uint32Array.from(regions.keys()));
  const loaded = new LRUCache<number, Sampler[]>({
    maxSize: KEPT_BYTES,
    sizeCalculation: (samplers) => Math.min(KEPT_BYTES, 1 + arrayBytes(samplers.map(({ block }) => block))),
  });
  const stretches: Stretch[] = [];
  const waiting = new Map<number, Tracer[]>();
  let points = 0;

  const flush = (tracer: Tracer): void => {
    if (stepper.rows.length === 0 && !tracer.ending) return;
    points += stepper.rows.length / stepper.width;
    if (points > MAX_POINTS_PER_MEMBER) {
      throw new FarglassError(`IntegralCurve has passed the limit of ${MAX_POINTS_PER_MEMBER} points on one thread.`, {
        hint: 'Use fewer seeds or steps.',
      });
    }
    stretches.push({
      curve: tracer.curve,
      order: tracer.stretches++,
      rows: stepper.rows.copy(),
      ending: tracer.ending,
    });
    stepper.rows.length = 0;
  };
  const enqueue = (region: number, tracer: Tracer): void => {
    if (!waiting.get(region)?.push(tracer)) waiting.set(region, [tracer]);
  };
  /** Queues the tracer at the next region that may hold its target. */
  const route = (tracer: Tracer): void => {
    while (!tracer.ending) {
      const [x, y, z] = tracer.target;
      if (tree.find(x, y, z, (region) => !tracer.searched.includes(region) && tracer.searched.push(region) > 0)) break;
      tracer.searched = [];
      stepper.missed(tracer);
    }
    flush(tracer);
    if (!tracer.ending) enqueue(regionOf(tracer), tracer);
  };
  const visit = async (region: number, tracers: Tracer[]): Promise<void> => {
    const samplers =
      loaded.get(region) ?? (await parts[regions[region].part].load()).map((block) => new Sampler(block));
    loaded.set(region, samplers);
    const usable = samplers.flatMap((sampler) => {
      const [vectors, ...carried] = [variable, ...carriedNames].map((name) => sampler.block.fields.get(name));
      return vectors && carried.every((field) => field !== undefined)
        ? [{ probe: probeOf(sampler, vectors), carried }]
        : [];
    });
    for (const tracer of tracers) {
      signal.throwIfAborted();
      for (let moved = true; moved; ) {
        moved = usable.some(({ probe, carried }) => stepper.advance(tracer, probe, carried));
        if (moved) tracer.searched = [region];
      }
      route(tracer);
    }
  };

  own.forEach(route);
  const total = await team.allReduce(own.length, (a, b) => a + b);
  for (let alive = total; alive > 0; ) {
    context.progress('Following the field', total - alive, total);
    // A map's iterator also visits the entries that are added meanwhile.
    for (const [region, tracers] of waiting) {
      if (regions[region].member !== team.index) continue;
      waiting.delete(region);
      await visit(region, tracers);
    }
    const outgoing: (Tracer[] | null)[] = new Array(team.size).fill(null);
    for (const [region, tracers] of waiting)
      outgoing[regions[region].member] = (outgoing[regions[region].member] ?? []).concat(tracers);
    waiting.clear();
    const arrived = (await team.exchange(outgoing)).flatMap((tracers) => tracers ?? []);
    for (const tracer of arrived) enqueue(regionOf(tracer), tracer);
    alive = await team.allReduce(arrived.length, (a, b) => a + b);
  }
  return stretches;
}

const regionOf = ({ searched }: Tracer): number => searched[searched.length - 1];
