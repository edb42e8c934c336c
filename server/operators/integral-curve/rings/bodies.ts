import { FarglassError, hasCode } from '../../../../shared/errors.ts';
import type { Vec3 } from '../../../../shared/values.ts';
import { length, tripleAt } from '../../../../shared/vectors.ts';
import { findHorizon } from '../../../horizons/find.ts';
import { centerAt, dimensionlessSpinAt, LEAST_SPIN, spinAt } from '../../../horizons/quantities.ts';
import type { Horizon } from '../../../horizons/types.ts';
import { sequence } from '../../../mesh/lists.ts';
import type { RunContext } from '../../../pipeline/types.ts';
import type { Settings } from '../seeds.ts';
import { namedBeside, runFolderOf } from './places.ts';
import type { Body } from './rings.ts';

/** The given centres, or else those of the chosen horizons that exist at the time. */
export async function bodiesAt(a: Settings, time: number | undefined, context: RunContext): Promise<Body[]> {
  const givenAxis = (at: number): Vec3 => tripleAt(a.ringAxis, a.ringAxis.length === 3 ? 0 : at);
  if (a.ringHorizons.length === 0) {
    return sequence(a.ringCenter.length / 3).map((at) => ({ center: tripleAt(a.ringCenter, at), axis: givenAxis(at) }));
  }
  const { path, state } = context.pipeline;
  if (time === undefined) context.warn(`${path} gives no times, so the rings are those of time ${state}.`);
  const when = time ?? state;
  const [source, horizons] = await horizonsFor(a, context);
  const bodies: Body[] = [];
  for (const [at, wanted] of a.ringHorizons.entries()) {
    const horizon = findHorizon(horizons, wanted, source);
    const center = await centerAt(horizon, when);
    if (!center) continue;
    const spin = await spinAxis(horizon, when);
    if (!spin) context.warn(`${horizon.name} has no spin at time ${when}, so its rings keep the given axis.`);
    bodies.push({ center, axis: spin ?? givenAxis(at) });
  }
  if (bodies.length === 0) context.warn(`There are no rings: none of their horizons has a centre at time ${when}.`);
  return bodies;
}

async function spinAxis(horizon: Horizon, time: number): Promise<Vec3 | undefined> {
  const dimensionless = await dimensionlessSpinAt(horizon, time);
  const spin = dimensionless ?? (await spinAt(horizon, time));
  return spin && length(spin) > (dimensionless ? LEAST_SPIN : 0) ? tripleAt(spin, 0) : undefined;
}

async function horizonsFor(a: Settings, { pipeline, horizonsOf }: RunContext): Promise<[string, Horizon[]]> {
  const places = a.horizonSource
    ? [await namedBeside(pipeline.path, a.horizonSource)]
    : [pipeline.path, await runFolderOf(pipeline.path)];
  for (const place of places) {
    const horizons = await horizonsOf(place).catch((error) =>
      hasCode(error, 'is-folder') ? [] : Promise.reject(error),
    );
    if (horizons.length > 0) return [place, horizons];
  }
  throw new FarglassError(`${places.at(-1)} has no horizons for the rings to follow.`, {
    hint: 'Name a run folder, a Horizons.h5 or a trajectory in horizonSource.',
  });
}
