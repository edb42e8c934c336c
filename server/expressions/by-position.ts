import { FarglassError } from '../../shared/errors.ts';
import type { Constant } from '../../shared/expressions/terms.ts';
import { averageToNodes, averageToZones, withField } from '../mesh/fields.ts';
import { zoneCenters } from '../mesh/measures/sizes.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Block, Field } from '../mesh/types.ts';
import { mapFields } from '../pipeline/parts.ts';
import type { Dataset, Part } from '../pipeline/types.ts';
import { type Samples, teamSampler } from '../sampling/sample-team.ts';
import { donorDataset } from './donor.ts';
import type { TeamCall, TeamFunction } from './team-function.ts';

type Sampled = Samples & Field;

/** Collective. Reads the donor's variable at every node or zone centre, after `move`, and stores what `finish` makes. */
async function resample(
  { dataset, as, context }: TeamCall,
  donor: Dataset,
  move: (points: Float64Array) => void,
  finish: (sampled: Sampled, block: Block) => Field | undefined,
): Promise<Dataset> {
  const { centering, components, sample } = await teamSampler(donor, donor.variable, context);
  const results = new Map<Part, (Field | undefined)[]>();
  const rounds = await context.team.allReduce(dataset.parts.length, Math.max);
  for (let round = 0; round < rounds; round++) {
    context.progress('Sampling another mesh', round, rounds);
    const part: Part | undefined = dataset.parts[round];
    const blocks = (await part?.load()) ?? [];
    const sites = blocks.map(({ mesh }) => (centering === 'node' ? pointsOf(mesh) : zoneCenters(mesh)));
    const points = new Float64Array(sites.reduce((sum, { length }) => sum + length, 0));
    const starts = [0];
    for (const [at, own] of sites.entries()) {
      points.set(own, starts[at] * 3);
      starts.push(starts[at] + own.length / 3);
    }
    move(points);
    const { found, values } = await sample(points);
    const fields = blocks.map((block, at) => {
      const [first, end] = [starts[at], starts[at + 1]];
      return finish(
        {
          centering,
          components,
          found: found.subarray(first, end),
          values: values.subarray(first * components, end * components),
        },
        block,
      );
    });
    if (part) results.set(part, fields);
  }
  return mapFields(dataset, (block, part, place) => {
    const field = results.get(part)?.[place];
    return field ? withField(block, as, field) : block;
  });
}

function numbers({ name, constants }: TeamCall, count: number, form: string): number[] {
  const list: Constant[] = constants.flat();
  if (list.length === count && list.every((item) => typeof item === 'number')) return list;
  throw new FarglassError(`${name} needs the list ${form}.`);
}

/** Collective. The variable minus itself at the mirror point.  */
function asymmetry(call: TeamCall, mirror: (points: Float64Array) => void): Promise<Dataset> {
  const [name] = call.fields;
  return resample(
    call,
    { ...call.dataset, variable: name },
    mirror,
    ({ centering, components, found, values }, block) => {
      const own = block.fields.get(name)?.values;
      if (!own) return undefined;
      return {
        centering,
        components,
        values: values.map((mirrored, at) => (found[Math.floor(at / components)] ? own[at] - mirrored : 0)),
      };
    },
  );
}

export const BY_POSITION: Record<string, TeamFunction> = {
  async pos_cmfe(call) {
    const donor = await donorDataset(call);
    return resample(
      call,
      donor,
      () => undefined,
      ({ centering, components, found, values }, block) => {
        const given = block.fields.get(call.fields[0]);
        if (!given) return undefined;
        const fill = (centering === 'node' ? averageToNodes : averageToZones)(block, given);
        const filler = (tuple: number, c: number): number =>
          fill.components === 1
            ? fill.values[tuple]
            : c < fill.components
              ? fill.values[tuple * fill.components + c]
              : 0;
        const filled = values.map((value, at) =>
          found[Math.floor(at / components)] ? value : filler(Math.floor(at / components), at % components),
        );
        return { centering, components, values: filled };
      },
    );
  },
  symm_plane(call) {
    const [nx, ny, nz, px, py, pz] = numbers(call, 6, '[nx, ny, nz, px, py, pz]: a normal, then a point');
    const lengthSquared = nx * nx + ny * ny + nz * nz;
    if (lengthSquared === 0) throw new FarglassError('The normal of symm_plane, which comes first, must not be zero.');
    return asymmetry(call, (p) => {
      for (let at = 0; at < p.length; at += 3) {
        const along = (2 * ((p[at] - px) * nx + (p[at + 1] - py) * ny + (p[at + 2] - pz) * nz)) / lengthSquared;
        p[at] -= along * nx;
        p[at + 1] -= along * ny;
        p[at + 2] -= along * nz;
      }
    });
  },
  symm_point(call) {
    const centre = numbers(call, 3, '[x, y, z]');
    return asymmetry(call, (p) => {
      for (let at = 0; at < p.length; at++) p[at] = 2 * centre[at % 3] - p[at];
    });
  },
};
