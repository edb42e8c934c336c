import type { MaterialInfo, MeshInfo, StepInfo } from '../../shared/protocol/catalog.ts';
import type { Pipeline } from '../../shared/protocol/pipeline.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { zoneCount } from '../mesh/grid.ts';
import { cellCenter } from '../mesh/measures/sizes.ts';
import type { Block, Field, MaterialSet } from '../mesh/types.ts';
import { foldBlocks, mapFields } from '../pipeline/parts.ts';
import { recenter } from '../pipeline/recenter.ts';
import type { Dataset, Part, RunContext } from '../pipeline/types.ts';
import { solveSymmetric } from '../sampling/linear-solve.ts';
import { isMixed, splitByMaterial } from './mixed-zones.ts';

/** The mesh's material by which its zones are divided: the plot's own variable, or the one that the selection names. */
export function dividingMaterial(
  mesh: MeshInfo | undefined,
  { variable, subsets }: Pipeline,
  step: StepInfo,
): MaterialInfo | undefined {
  const own = step.materials.filter((material) => material.mesh === mesh?.name);
  const isSelected = ({ materials }: MaterialInfo): boolean =>
    materials.some(({ name }) => subsets?.materialsOff.includes(name));
  return own.find(({ name }) => name === variable) ?? own.find(isSelected);
}

const FRACTION = 'volume fraction';

function mixedMaterials(set: MaterialSet | undefined): number[] {
  const found = new Set<number>();
  for (let zone = 0; set && zone < set.starts.length - 1; zone++) {
    if (isMixed(set, zone))
      for (const material of set.materials.subarray(set.starts[zone], set.starts[zone + 1])) found.add(material);
  }
  return [...found];
}

function fractionOf({ mesh }: Block, set: MaterialSet | undefined, material: number): Field {
  const values = new Float64Array(zoneCount(mesh));
  for (let zone = 0; set && zone < values.length; zone++) {
    for (let slot = set.starts[zone]; slot < set.starts[zone + 1]; slot++) {
      if (set.materials[slot] === material) values[zone] += set.fractions[slot];
    }
  }
  return { centering: 'zone', components: 1, values };
}

/** For the material's slots in mixed zones: the slope of the plane that best fits its fractions at the zone's nodes. */
function writeSlopes(smoothed: Block, set: MaterialSet, material: number, slopes: Float64Array): void {
  const { mesh, fields } = linearized(smoothed);
  const { values } = fields.get(FRACTION) as Field;
  const cells = new Cells(mesh);
  for (let zone = 0; zone < cells.count; zone++) {
    if (!isMixed(set, zone)) continue;
    const slot = set.materials.subarray(set.starts[zone], set.starts[zone + 1]).indexOf(material);
    if (slot < 0) continue;
    const { nodes, size } = cells.select(zone);
    const center = cellCenter(cells);
    const points = cells.points();
    const moments = [0, 0, 0, 0, 0, 0];
    const rises = [0, 0, 0];
    for (let at = 0; at < size; at++) {
      const offset = center.map((middle, axis) => points[at * 3 + axis] - middle);
      // Rounding, which depends on the order of a sum, must not choose the direction.
      const rise = Math.round((values[nodes[at]] - values[nodes[0]]) * 2 ** 30);
      for (let a = 0, entry = 0; a < 3; a++) {
        rises[a] += offset[a] * rise;
        for (let b = a; b < 3; b++) moments[entry++] += offset[a] * offset[b];
      }
    }
    const extent = Math.sqrt(moments[0] + moments[3] + moments[5]);
    if (Math.hypot(...rises) > extent)
      solveSymmetric(moments, rises[0], rises[1], rises[2], slopes, (set.starts[zone] + slot) * 3);
  }
}

/**
 * Collective. Leaves each zone with one material, and drops the materials that are switched off. A mixed zone is cut
 * by planes that face the way its materials' fractions rise, which is judged across domains.
 */
export async function selectMaterials(input: Dataset, context: RunContext): Promise<Dataset> {
  const { pipeline, step, signal } = context;
  const info = dividingMaterial(input.source, pipeline, step);
  if (!info) return input;
  const setOf = (block: Block): MaterialSet | undefined => block.materials?.get(info.name);
  const mixed = await foldBlocks(
    input,
    context,
    'Finding mixed zones',
    (block) => mixedMaterials(setOf(block)),
    (all) => [...new Set(all.flat())],
  );
  const smoothed = new Map<number, Dataset>();
  for (const material of mixed) {
    const zonal = mapFields(input, (block) => ({
      ...block,
      fields: new Map([[FRACTION, fractionOf(block, setOf(block), material)]]),
      materials: undefined,
    }));
    smoothed.set(material, await recenter(zonal, FRACTION, 'node', context));
  }
  const isOn = info.materials.map(({ name }) => !pipeline.subsets?.materialsOff.includes(name));
  const divided = async (stored: Block, part: number, place: number): Promise<Block[]> => {
    const block = linearized(stored);
    const set = setOf(block);
    if (!set) {
      context.warn(`Some domains have no "${info.name}", and are left out.`);
      return [];
    }
    const present = mixedMaterials(set);
    const slopes = new Float64Array(present.length > 0 ? set.materials.length * 3 : 0);
    for (const material of present) {
      const blocks = await (smoothed.get(material) as Dataset).parts[part].load();
      writeSlopes(blocks[place], set, material, slopes);
    }
    return splitByMaterial(block, { name: info.name, isOn, slopes, marked: pipeline.variable === info.name }, signal);
  };
  const parts = input.parts.map(
    ({ key }, at): Part => ({
      key,
      async load() {
        const pieces: Block[] = [];
        for (const [place, block] of (await input.parts[at].load()).entries())
          pieces.push(...(await divided(block, at, place)));
        return pieces.filter(({ mesh }) => zoneCount(mesh) > 0);
      },
    }),
  );
  return { ...input, parts, cutByMaterial: mixed.length > 0 };
}
