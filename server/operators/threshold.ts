import type { AttributesOf } from '../../shared/definitions/fields.ts';
import { UNBOUNDED } from '../../shared/definitions/operators/regions.ts';
import type { Threshold } from '../../shared/definitions/operators/threshold.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { NumericArray, Range } from '../../shared/values.ts';
import { zonesWhere, zoneTest } from '../cutting/regions.ts';
import { Cells, uniformTopology } from '../mesh/cells/cells.ts';
import { VERTEX } from '../mesh/cells/shapes.ts';
import { blockOfCells } from '../mesh/extract.ts';
import { scalarField } from '../mesh/fields.ts';
import { realTest } from '../mesh/ghosts.ts';
import { nodeCount } from '../mesh/grid.ts';
import { indicesWhere, pick } from '../mesh/lists.ts';
import type { Block } from '../mesh/types.ts';
import { withNodesOnce } from '../pipeline/chunks/repeats.ts';
import { mapBlocks, variableNamed } from '../pipeline/parts.ts';
import type { Operator } from '../pipeline/types.ts';
import { boundFrom, hasNothingToJudge } from './isovolume.ts';
import { requireField } from './variables.ts';

type ThresholdAttributes = AttributesOf<typeof Threshold.fields>;

/** Such as `min:0.5` or `1:3,7`. */
function parseRanges(text: string): Range[] {
  const words: Record<string, number> = { min: -Infinity, max: Infinity };
  return text.split(',').map((item) => {
    const ends = item
      .split(':')
      .map((end) => words[end.trim().toLowerCase()] ?? (end.trim() ? Number(end) : Number.NaN));
    if (ends.length <= 2 && ends.every((end) => typeof end === 'number' && !Number.isNaN(end)))
      return [ends[0], ends[ends.length - 1]];
    throw new FarglassError(`Threshold: "${text}" is not a list of ranges.`, {
      hint: 'Write them as 0.5:max, or 1:3,7.',
    });
  });
}

function rangesOf(a: ThresholdAttributes, at: number): Range[] {
  const ranges: Range[] =
    a.boundsInputType === 1
      ? parseRanges(a.boundsRange[at] ?? 'min:max')
      : [[a.lowerBounds[at] ?? -UNBOUNDED, a.upperBounds[at] ?? UNBOUNDED]];
  return ranges.map((range) => range.map(boundFrom) as Range);
}

function within(values: NumericArray, ranges: Range[]): Uint8Array {
  const marks = new Uint8Array(values.length);
  for (const range of ranges) {
    // A typed 0.1 is meant to include a 0.1 that was stored in single precision.
    const [low, high] = values instanceof Float32Array ? range.map(Math.fround) : range;
    for (let at = 0; at < values.length; at++) if (values[at] >= low && values[at] <= high) marks[at] = 1;
  }
  return marks;
}

/** Each point takes its zonal values from the first real zone that it is a node of. */
function asPoints(block: Block, marks: Uint8Array[]): Block {
  const isReal = realTest(block, 'node');
  const zones = new Uint32Array(nodeCount(block.mesh));
  const cells = new Cells(block.mesh);
  for (let zone = cells.count - 1; zone >= 0; zone--) {
    const { nodes, size } = cells.select(zone);
    if (!block.ghostZones?.[zone]) for (let at = 0; at < size; at++) zones[nodes[at]] = zone;
  }
  const nodes = indicesWhere(zones.length, (node) => isReal(node) && marks.every((passes) => passes[node]));
  return blockOfCells(block, uniformTopology(VERTEX, nodes), pick(zones, nodes));
}

export const threshold: Operator<ThresholdAttributes> = {
  needs: ({ listedVarNames }) => listedVarNames,
  async apply(input, a, context) {
    const conditions = a.listedVarNames
      .map((listed, at) => ({
        name: variableNamed(listed, input),
        ranges: rangesOf(a, at),
        all: a.zonePortions[at] === 0,
      }))
      .filter(({ name, ranges }) => !hasNothingToJudge(name, ranges, context));
    for (const { name } of conditions) requireField(name, 'Threshold', context);
    return mapBlocks(a.outputMeshType === 1 ? await withNodesOnce(input, context) : input, (block) => {
      const judged = [];
      for (const { name, ranges, all } of conditions) {
        const field = scalarField(block, name);
        if (!field) return void context.warn(`Some domains have no "${name}", and are left out.`);
        const nodal = field.centering === 'node';
        if (a.outputMeshType === 1 && !nodal)
          throw new FarglassError(`Threshold: points need nodal variables, and "${name}" is zonal.`);
        const marks = within(field.values, ranges);
        judged.push({ marks, passes: nodal ? zoneTest(block, marks, all) : (zone: number) => marks[zone] });
      }
      if (a.outputMeshType === 1)
        return asPoints(
          block,
          judged.map(({ marks }) => marks),
        );
      const tests = judged.map(({ passes }) => passes);
      return zonesWhere(block, (zone) => tests.every((passes) => passes(zone)));
    });
  },
};
