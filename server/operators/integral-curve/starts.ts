import type { Bounds, Vec3 } from '../../../shared/values.ts';
import { dot, subtract, tripleAt } from '../../../shared/vectors.ts';
import type { Dataset, RunContext } from '../../pipeline/types.ts';
import { teamSampler } from '../../sampling/sample-team.ts';
import { bodiesAt } from './rings/bodies.ts';
import { ringSeeds } from './rings/rings.ts';
import { tracerSeeds } from './rings/tracers.ts';
import { type Settings, seedPoints } from './seeds.ts';

/** Where a curve begins, and whether it runs with the field (1) or against it (-1). */
interface Start {
  seed: number;
  point: Vec3;
  sign: number;
}

interface Seed {
  point: Vec3;
  /** Of its ring's body. */
  center?: Vec3;
}

/** Collective. One for each curve, the same on every member. */
export async function curveStarts(
  dataset: Dataset,
  a: Settings,
  bounds: Bounds,
  context: RunContext,
): Promise<Start[]> {
  const given = await seedsOf(a, bounds, context);
  const flatten = ([x, y, z]: Vec3): Vec3 => [x, y, dataset.spatialDimension === 2 ? bounds[4] : z];
  const seeds = given.map(({ point, center }) => ({ point: flatten(point), center: center && flatten(center) }));
  const direction = a.integrationDirection;
  const outward = direction === 'Outward' ? await outwardSigns(dataset, seeds, context) : undefined;
  const signs = direction.startsWith('Both') ? [1, -1] : direction.startsWith('Forward') ? [1] : [-1];
  return seeds.flatMap(({ point }, seed) => (outward ? [outward[seed]] : signs).map((sign) => ({ seed, point, sign })));
}

async function seedsOf(a: Settings, bounds: Bounds, context: RunContext): Promise<Seed[]> {
  if (a.sourceType === 'Rings')
    return fromFirstMember(context, async () => ringSeeds(a, await bodiesAt(a, context.step.time, context)));
  const points =
    a.sourceType === 'Tracers' ? await fromFirstMember(context, () => tracerSeeds(a, context)) : seedPoints(a, bounds);
  return points.map((point) => ({ point }));
}

/** Collective. Spares the file system a reading by every member. */
async function fromFirstMember<Item>({ team }: RunContext, read: () => Promise<Item[]>): Promise<Item[]> {
  return team.allReduce(team.index === 0 ? await read() : [], (a, b) => a.concat(b));
}

/** Collective. The way along the field in which each seed's distance from its centre grows. */
async function outwardSigns(dataset: Dataset, seeds: Seed[], context: RunContext): Promise<number[]> {
  const { sample, components } = await teamSampler(dataset, dataset.variable, context);
  const asked = context.team.index === 0 ? seeds : [];
  const { values } = await sample(Float64Array.from(asked.flatMap(({ point }) => point)));
  return fromFirstMember(context, async () =>
    seeds.map(({ point, center = point }, at) => {
      const field = components === 3 ? tripleAt(values, at) : [values[2 * at], values[2 * at + 1], 0];
      return dot(field, subtract(point, center)) < 0 ? -1 : 1;
    }),
  );
}
