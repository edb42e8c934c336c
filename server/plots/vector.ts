import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Vector } from '../../shared/definitions/plots/vector.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { NumericArray } from '../../shared/values.ts';
import { narrowPoints, narrowValues } from '../geometry/narrow.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { indicesWhere, pick } from '../mesh/lists.ts';
import { cellCenter, topologicalDimension } from '../mesh/measures/sizes.ts';
import { readPoints } from '../mesh/points.ts';
import type { Block, Field, RectilinearMesh } from '../mesh/types.ts';
import { countsFor, evenAxis, regionOf, sampleWholeGrid } from '../operators/sample-grid.ts';
import { requireField, vectorTriples } from '../operators/variables.ts';
import { withNodesOnce } from '../pipeline/chunks/repeats.ts';
import { foldBlocks, forEachPart, gatherByKey } from '../pipeline/parts.ts';
import type { Dataset, Part, Plot, PlotContext } from '../pipeline/types.ts';
import { countedOnce } from '../queries/counted.ts';

type VectorAttributes = AttributesOf<typeof Vector.fields>;

/** The view builds some tens of triangles for each arrow. */
const TRIANGLES_PER_ARROW = 40;
const mostArrows = ({ triangleBudget }: PlotContext): number =>
  Math.max(1000, Math.floor((triangleBudget || 1e8) / TRIANGLES_PER_ARROW));

async function emitArrows(points: NumericArray, vectors: NumericArray, context: PlotContext): Promise<void> {
  if (points.length === 0) return;
  const { values, ...scaling } = narrowValues(vectors);
  await context.emit({ kind: 'glyphs', ...narrowPoints(points), vectors: values, ...scaling });
}

/** The nodes or zones of a part's blocks that may carry an arrow. */
async function sitesIn(
  part: Part,
  name: string,
  origOnly: boolean,
): Promise<{ block: Block; field: Field; sites: Uint32Array }[]> {
  const sitesOf = countedOnce({ newNodes: true, pieces: !origOnly });
  return (await part.load()).flatMap((block) => {
    const field = block.fields.get(name);
    return field ? [{ block, field, sites: sitesOf(block, field.centering) }] : [];
  });
}

/** Every so many of the nodes or zones of each domain. Returns whether the budget made that fewer than asked. */
async function drawOnMesh(dataset: Dataset, a: VectorAttributes, context: PlotContext): Promise<boolean> {
  const input = await withNodesOnce(dataset, context);
  const counts: { key: number; value: { key: number; domain: number; count: number } }[] = [];
  await forEachPart(input, context, 'Placing arrows', async (part) => {
    for (const { block, sites } of await sitesIn(part, input.variable, a.origOnly)) {
      counts.push({ key: part.key, value: { key: part.key, domain: block.domain, count: sites.length } });
    }
  });
  const totals = new Map<number, number>();
  const starts = new Map<number, number>();
  for (const { key, domain, count } of await gatherByKey(context, counts, (all) => all)) {
    if (!starts.has(key)) starts.set(key, totals.get(domain) ?? 0);
    totals.set(domain, (totals.get(domain) ?? 0) + count);
  }
  const asked = (total: number): number =>
    a.useStride ? a.stride : Math.max(1, Math.ceil((total * totals.size) / a.nVectors));
  const arrows = [...totals.values()].reduce((all, total) => all + total / asked(total), 0);
  const thinning = Math.max(1, Math.ceil(arrows / mostArrows(context)));
  await forEachPart(input, context, `Drawing ${input.variable}`, async (part) => {
    let passed = starts.get(part.key) ?? 0;
    for (const { block, field, sites } of await sitesIn(part, input.variable, a.origOnly)) {
      const stride = asked(totals.get(block.domain) ?? 0) * thinning;
      const chosen = sites.filter((_, at) => (passed + at) % stride === 0);
      passed += sites.length;
      const cells = new Cells(block.mesh);
      const points =
        field.centering === 'node'
          ? readPoints(block.mesh, chosen)
          : Float64Array.from([...chosen].flatMap((zone) => cellCenter(cells.select(zone))));
      await emitArrows(
        points,
        vectorTriples({ ...field, values: pick(field.values, chosen, field.components) }, input.variable),
        context,
      );
    }
  });
  return thinning > 1;
}

async function drawUniformly(input: Dataset, total: number, context: PlotContext): Promise<void> {
  const region = await regionOf(input, context);
  if (!region) return;
  const axes = countsFor(region, total).map((count, axis) => evenAxis(region[axis * 2], region[axis * 2 + 1], count));
  const field = await sampleWholeGrid(input, axes, 0, context);
  if (!field) return;
  const vectors = vectorTriples(field, input.variable);
  const samples = indicesWhere(
    vectors.length / 3,
    (at) => vectors[at * 3] || vectors[at * 3 + 1] || vectors[at * 3 + 2],
  );
  await emitArrows(
    readPoints({ kind: 'rectilinear', axes } as RectilinearMesh, samples),
    pick(vectors, samples, 3),
    context,
  );
}

export const vector: Plot<VectorAttributes> = {
  async draw(dataset, a, context) {
    const input = context.keep(dataset);
    requireField(input.variable, 'A Vector plot', context);
    if (input.spatialDimension === 1) throw new FarglassError('A Vector plot needs a mesh, and this is a curve.');
    if (a.glyphLocation !== 'UniformInSpace') return (await drawOnMesh(input, a, context)) ? { reduced: true } : {};
    const fills = await foldBlocks(
      input,
      context,
      'Placing arrows',
      ({ mesh }) => topologicalDimension(mesh),
      (all) => all.length === 0 || all.includes(input.spatialDimension),
    );
    if (!fills) {
      context.warn('Arrows on a surface, a line or points follow the mesh; they cannot be uniform in space.');
      return (await drawOnMesh(input, { ...a, useStride: false }, context)) ? { reduced: true } : {};
    }
    await drawUniformly(input, Math.min(a.nVectors, mostArrows(context)), context);
    return a.nVectors > mostArrows(context) ? { reduced: true } : {};
  },
};
