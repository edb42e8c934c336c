import type { Vec3 } from '../../../shared/values.ts';
import { type Box, intersection, perAxis, sizeOf, without } from '../assembly/boxes.ts';
import { type LazyArray, sliced } from '../assembly/lazy-array.ts';
import { attribute, gridOfAxes, type NamedPiece, storedArray } from '../assembly/pieces.ts';
import { markRefined, zoneFrame } from '../assembly/refinement.ts';
import { product } from '../assembly/selection.ts';
import { curvilinearGrid, uniformGrid } from '../dataset/grids.ts';
import type { Attribute, Geometry, Piece } from '../dataset/piece.ts';
import { DATA_GROUPS, type VtkGroup } from './group.ts';

const MAX_BOXES = 2 ** 22;

/** ImageData, RectilinearGrid or StructuredGrid. With steps, their arrays have time as the first axis. */
export async function structuredPiece(group: VtkGroup, type: string): Promise<Piece> {
  const geometry = await structuredGeometry(group, type);
  const temporal = await group.has('Steps');
  const attributes: Attribute[] = [];
  for (const { name, centering, dataset } of await group.arrays()) {
    const tuples = centering === 'node' ? geometry.nodes : geometry.zones;
    const length = temporal ? product(dataset.shape.slice(1)) : dataset.length;
    if (length === 0 || length % tuples !== 0) {
      group.notes.push(`"${name}" is left out: it has ${length} values for ${tuples} ${centering}s.`);
      continue;
    }
    const index = (await group.stepEntry([`${DATA_GROUPS[centering]}Offsets/${name}`])) ?? group.state;
    attributes.push(
      attribute(name, centering, sliced(dataset, temporal ? index * length : 0, length), length / tuples),
    );
  }
  return { ...geometry, attributes };
}

async function structuredGeometry(group: VtkGroup, type: string): Promise<Geometry> {
  const byExtent = type === 'ImageData' || group.numbers('Dimensions').length === 0;
  const extent = byExtent ? group.required('WholeExtent', 6) : [];
  const dimensions = byExtent
    ? perAxis((axis) => extent[2 * axis + 1] - extent[2 * axis] + 1)
    : (group.required('Dimensions', 3) as Vec3);
  /** Coordinates are either stored once or for every step. */
  const coordinates = async (name: string, length: number, offsets?: string): Promise<LazyArray> => {
    const dataset = await group.dataset(name);
    const start = offsets ? await group.stepEntry([offsets]) : undefined;
    return sliced(dataset, start ?? (dataset.length > length ? group.state * length : 0), length);
  };
  if (type === 'StructuredGrid') {
    return curvilinearGrid(dimensions, storedArray(await coordinates('Points', 3 * product(dimensions)), 3));
  }
  if (type === 'RectilinearGrid') {
    const axes = [...'XYZ'].map((x, axis) =>
      coordinates(`${x}Coordinates`, dimensions[axis], `${x}CoordinatesOffsets`),
    );
    return gridOfAxes(await Promise.all(axes));
  }
  return uniformGrid({
    dimensions,
    origin: group.required('Origin', 3),
    spacing: group.required('Spacing', 3),
    start: perAxis((axis) => extent[2 * axis]),
    direction: group.numbers('Direction').length > 0 ? group.required('Direction', 9) : undefined,
  });
}

interface AmrLevel {
  group: VtkGroup;
  spacing: number[];
  /** Of zones. Along an axis that the grid lacks, a box ends before it starts. */
  boxes: Box[];
}

export async function amrPieces(root: VtkGroup): Promise<NamedPiece[]> {
  const origin = root.required('Origin', 3);
  const levels: AmrLevel[] = [];
  while (await root.has(`Level${levels.length}`)) levels.push(await readLevel(root, `Level${levels.length}`));
  const pieces: NamedPiece[] = [];
  for (const [level, { group, spacing, boxes }] of levels.entries()) {
    const arrays = [];
    for (const array of await group.arrays()) {
      const table = `Level${level}/${DATA_GROUPS[array.centering]}Offset`;
      const next = (await root.stepEntry([`${table}s/${array.name}`, `${table}/${array.name}`])) ?? 0;
      arrays.push({ ...array, next, components: product(array.dataset.shape.slice(1)) });
    }
    for (const box of boxes) {
      const dimensions = sizeOf(box).map((zones) => zones + 1) as Vec3;
      const geometry = uniformGrid({ dimensions, origin, spacing, start: box.low });
      const attributes = arrays.map((array) => {
        const { name, centering, dataset, next, components } = array;
        const tuples = centering === 'node' ? geometry.nodes : geometry.zones;
        array.next += tuples;
        return attribute(name, centering, sliced(dataset, next * components, tuples * components), components);
      });
      const markGhosts: NamedPiece['markGhosts'] = (block, { slab }) => {
        const frame = zoneFrame(dimensions, slab, box.low);
        markRefined(block, frame, coveredZones(frame, spacing, levels[level + 1]));
      };
      pieces.push({ ...geometry, attributes, level, markGhosts });
    }
  }
  return pieces;
}

async function readLevel(root: VtkGroup, name: string): Promise<AmrLevel> {
  const group = await root.child(name);
  const table = await group.dataset('AMRBox');
  // Version 2.2 has these names in the singular.
  const first = (await root.stepEntry([`${name}/AMRBoxOffsets`, `${name}/AMRBoxOffset`])) ?? 0;
  const count = (await root.stepEntry([`${name}/NumberOfAMRBoxes`, `${name}/NumberOfAMRBox`])) ?? table.length / 6;
  if (count > MAX_BOXES) throw new Error(`${name} has more than the limit of ${MAX_BOXES} boxes`);
  const bounds = await table.read(6 * first, 6 * count);
  const boxes = Array.from({ length: count }, (_, i) => ({
    low: perAxis((axis) => bounds[6 * i + 2 * axis]),
    high: perAxis((axis) => bounds[6 * i + 2 * axis + 1]),
  }));
  return { group, spacing: group.required('Spacing', 3), boxes };
}

function solid({ low, high }: Box): Box {
  return { low, high: perAxis((axis) => Math.max(low[axis], high[axis])) };
}

function coveredZones(zones: Box, spacing: number[], finer?: AmrLevel): Box[] {
  if (!finer || finer.boxes.length === 0) return [];
  const flat = perAxis((axis) => Number(finer.boxes[0].high[axis] < finer.boxes[0].low[axis]));
  const ratio = perAxis((axis) => (flat[axis] ? 1 : Math.round(spacing[axis] / finer.spacing[axis])));
  const inFine = {
    low: perAxis((axis) => zones.low[axis] * ratio[axis]),
    high: perAxis((axis) => (zones.high[axis] + 1) * ratio[axis] - 1),
  };
  const parent = (corner: Vec3): Vec3 => perAxis((axis) => Math.floor(corner[axis] / ratio[axis]));
  const open = finer.boxes.flatMap((box) => intersection(solid(box), inFine) ?? []).reduce(without, [inFine]);
  return open.map(({ low, high }) => ({ low: parent(low), high: parent(high) })).reduce(without, [zones]);
}
