import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Volume } from '../../shared/definitions/plots/volume.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Bounds, Vec3 } from '../../shared/values.ts';
import { narrowValues } from '../geometry/narrow.ts';
import { scalarField } from '../mesh/fields.ts';
import { nodeCount } from '../mesh/grid.ts';
import { topologicalDimension } from '../mesh/measures/sizes.ts';
import type { Block } from '../mesh/types.ts';
import { countsFor, evenAxis, sampleWholeGrid } from '../operators/sample-grid.ts';
import { requireField } from '../operators/variables.ts';
import { boundsOf } from '../pipeline/extents.ts';
import { foldBlocks, sum } from '../pipeline/parts.ts';
import { recenter } from '../pipeline/recenter.ts';
import type { Plot } from '../pipeline/types.ts';

/** What one message and a 3D texture can hold. */
const MOST_SAMPLES = 2 ** 25;
const LONGEST_SIDE = 2048;

interface Resolution {
  nodes: number;
  solid: boolean;
  /** The finest along each axis; 0 where the mesh is not rectilinear. */
  spacings: number[];
}

function resolutionOf({ mesh }: Block): Resolution {
  const finest = (nodes: Float64Array): number =>
    nodes.subarray(1).reduce((least, end, at) => Math.min(least, Math.abs(end - nodes[at])), Infinity);
  const spacings = mesh.kind === 'rectilinear' ? mesh.axes.map(finest) : [0, 0, 0];
  return { nodes: nodeCount(mesh), solid: topologicalDimension(mesh) === 3, spacings };
}

const combined = (all: Resolution[]): Resolution => ({
  nodes: sum(all.map(({ nodes }) => nodes)),
  solid: all.some(({ solid }) => solid),
  spacings: [0, 1, 2].map((axis) => all.reduce((least, { spacings }) => Math.min(least, spacings[axis]), Infinity)),
});

/** A grid that fits the budget keeps its own nodes. Scattered nodes get a grid coarse enough to leave few holes. */
function gridFor(
  region: Bounds,
  { nodes, solid, spacings }: Resolution,
  budget: number,
): { counts: number[]; reduced: boolean } {
  const own = spacings.map((spacing, axis) =>
    Math.max(2, Math.round((region[axis * 2 + 1] - region[axis * 2]) / spacing) + 1),
  );
  const needed = own[0] * own[1] * own[2];
  if (needed <= budget && Math.max(...own) <= LONGEST_SIDE) return { counts: own, reduced: false };
  const counts = countsFor(region, solid ? budget : Math.min(budget, nodes)).map((count) =>
    Math.min(count, LONGEST_SIDE),
  );
  return { counts, reduced: Number.isFinite(needed) || nodes > budget };
}

export const volume: Plot<AttributesOf<typeof Volume.fields>> = {
  async draw(dataset, { resampleTarget }, context) {
    const input = context.keep(dataset);
    const { variable } = input;
    requireField(variable, 'A Volume plot', context);
    const bounds = await boundsOf(input, context);
    if (!bounds) return {};
    const region = bounds.map((end, at) => (at % 2 ? Math.min : Math.max)(end, input.box?.[at] ?? end)) as Bounds;
    if (input.spatialDimension < 3 || [0, 2, 4].some((at) => region[at] >= region[at + 1])) {
      throw new FarglassError('A Volume plot needs data that fill three dimensions, and these are flat.');
    }
    const measure = (block: Block): Resolution | undefined => scalarField(block, variable) && resolutionOf(block);
    const resolution = await foldBlocks(input, context, 'Choosing a grid', measure, combined);
    const { counts, reduced } = gridFor(region, resolution, Math.min(resampleTarget, MOST_SAMPLES));
    const axes = counts.map((count, axis) => evenAxis(region[axis * 2], region[axis * 2 + 1], count));
    const tie = resolution.solid ? undefined : { name: variable, sign: 1 };
    const field = await sampleWholeGrid(
      await recenter(input, variable, 'node', context),
      axes,
      Number.NaN,
      context,
      tie,
    );
    if (field)
      await context.emit({ kind: 'volume', dimensions: counts as Vec3, bounds: region, ...narrowValues(field.values) });
    return { reduced };
  },
};
