import { FarglassError } from '../../shared/errors.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { scalarField } from '../mesh/fields.ts';
import { joined, List } from '../mesh/lists.ts';
import { cellCenter } from '../mesh/measures/sizes.ts';
import type { Block } from '../mesh/types.ts';
import { foldBlocks } from '../pipeline/parts.ts';
import type { Dataset, Plot, TeamContext } from '../pipeline/types.ts';

/** x and y of each point in turn. A NaN for y breaks the line. */
function pointsOn(stored: Block, name: string): Float64Array | undefined {
  const block = linearized(stored);
  const field = scalarField(block, name);
  if (!field) return undefined;
  const pairs = new List(Float64Array);
  const add = (x: number, y: number): void => {
    pairs.push(x);
    pairs.push(y);
  };
  const cells = new Cells(block.mesh);
  for (let zone = 0, last = -1; zone < cells.count; zone++) {
    if (block.ghostZones?.[zone]) continue;
    const { nodes, size } = cells.select(zone);
    const points = cells.points();
    const goesOn = nodes[0] === last;
    if (!goesOn && last >= 0 && size > 1) add(points[0], Number.NaN);
    if (field.centering === 'zone') add(cellCenter(cells)[0], field.values[zone]);
    else for (let at = Number(goesOn); at < size; at++) add(points[at * 3], field.values[nodes[at]]);
    last = nodes[size - 1];
  }
  return pairs.length > 0 ? pairs.copy() : undefined;
}

/** Stretches that meet are one line. */
function inOneLine(stretches: Float64Array[]): Float64Array {
  const linked = stretches.flatMap((pairs, at) =>
    at > 0 && stretches[at - 1].at(-2) !== pairs[0] ? [Float64Array.of(pairs[0], Number.NaN), pairs] : [pairs],
  );
  return joined(Float64Array, linked);
}

/** Collective. x and y of each point of a dataset in 1D. */
export const curvePoints = (input: Dataset, context: TeamContext): Promise<Float64Array> =>
  foldBlocks(input, context, `Reading ${input.variable}`, (block) => pointsOn(block, input.variable), inOneLine);

export const curve: Plot = {
  async draw(input, _attributes, context) {
    const { variable } = input;
    if (input.spatialDimension > 1) {
      throw new FarglassError(
        `A Curve plot needs a curve, and "${variable}" is on a mesh in ${input.spatialDimension}D.`,
        { hint: 'Add a Lineout operator.' },
      );
    }
    const pairs = await curvePoints(input, context);
    const [x, y] = [0, 1].map((axis) => pairs.filter((_, at) => at % 2 === axis));
    if (context.team.index === 0 && x.length > 0) await context.emit({ kind: 'curve', x, y });
    return {};
  },
};
