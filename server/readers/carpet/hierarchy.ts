import type { Centering } from '../../../shared/protocol/catalog.ts';
import type { Bounds, NumericArray, Vec3 } from '../../../shared/values.ts';
import { slabAxis } from '../../mesh/grid.ts';
import type { Block, Field, RectilinearMesh } from '../../mesh/types.ts';
import { type Box, forEachRow, intersection, perAxis, sizeOf, without } from '../assembly/boxes.ts';
import { product } from '../assembly/selection.ts';
import { numbersOf } from '../hdf5/values.ts';
import type { Domain, ReadRequest } from '../types.ts';
import type { Patch } from './catalog.ts';
import { componentsOf, ghostsOf, isWhole, type Level, type Nesting, nest, share, windowOf } from './lattice.ts';

export interface Geometry {
  rank: number;
  size: Vec3;
  origin: Vec3;
  spacing: Vec3;
  /** Ghost points at each end of an axis, had they been written. */
  ghosts: Vec3;
  cartesian: boolean;
}

const ATTRIBUTES = ['origin', 'delta', 'cctk_nghostzones', 'MapIsCartesian'];

export async function readGeometry({ file, dataset }: Patch): Promise<Geometry> {
  const size = (await file.dataset(dataset)).shape.toReversed();
  const attributes = await file.attributes(dataset, ATTRIBUTES);
  const [origin, spacing, ghosts, [cartesian]] = ATTRIBUTES.map((name) => numbersOf(attributes.get(name)));
  const rank = size.length;
  const given = (values: number[], otherwise: number): Vec3 =>
    perAxis((axis) => (axis < rank ? (values[axis] ?? otherwise) : otherwise));
  const geometry = { rank, size: given(size, 1), origin: given(origin, 0), spacing: given(spacing, 1) };
  if (
    rank > 3 ||
    !geometry.origin.every(Number.isFinite) ||
    !geometry.spacing.every((step) => step > 0 && step < Infinity)
  ) {
    throw file.fail(`the dataset "${dataset.slice(1)}" has no valid origin and spacing in up to three dimensions`);
  }
  return { ...geometry, ghosts: given(ghosts, 0), cartesian: cartesian !== 0 };
}

/** Variables that have the same components. Each component is a domain. */
export class Hierarchy {
  /** The first variable's, which give the geometry of all. */
  readonly patches: Patch[];
  private readonly levels = new Map<Patch, Promise<Level>>();

  constructor(
    /** Each in the order of map, level and component. */
    readonly variables: Map<string, Patch[]>,
    readonly centering: Centering,
    /** The axes along which the grid has zones. */
    private readonly extended: boolean[],
  ) {
    [this.patches] = variables.values();
  }

  async domain(index: number): Promise<Domain> {
    const patch = this.patches[index];
    const { first } = this.peers(index);
    const level = await this.level(index);
    const window = windowOf(level, index - first);
    const axes = this.meshOf(level, window).axes;
    const dimensions = perAxis((axis) => axes[axis].length);
    return {
      name: `${patch.map > 0 ? `map ${patch.map}, ` : ''}level ${patch.level ?? 0}, component ${patch.component}`,
      level: patch.level ?? 0,
      bounds: axes.flatMap((axis) => [axis[0], axis[axis.length - 1]]) as Bounds,
      dimensions,
      read: (request) => this.read(index, level, this.slabOf(window, slabAxis(dimensions), request.slab), request),
    };
  }

  private slabOf(window: Box, axis: number, slab: ReadRequest['slab']): Box {
    if (!slab || !this.extended[axis]) return window;
    const first = window.low[axis];
    const last = first + slab[1] - (this.centering === 'zone' ? 1 : 0);
    return { low: window.low.with(axis, first + slab[0]) as Vec3, high: window.high.with(axis, last) as Vec3 };
  }

  private async read(index: number, level: Level, window: Box, request: ReadRequest): Promise<Block> {
    const { first, end } = this.peers(index);
    const fields = new Map<string, Field>();
    for (const name of request.variables) {
      const patches = this.variables.get(name)?.slice(first, end);
      if (!patches) continue;
      const values = await gather(level, patches, index - first, window, request.signal);
      fields.set(name, { centering: this.centering, components: 1, values });
    }
    // A size that the file cannot hold is refused before flags are allocated for it.
    if (fields.size === 0) await (await this.patches[index].file.dataset(this.patches[index].dataset)).checkSize();
    const { zones, points } = ghostsOf(level, index - first, window, {
      inCoarser: await this.nesting(first - 1, first),
      ofFiner: await this.nesting(end - 1, end),
    });
    return {
      domain: index,
      mesh: this.meshOf(level, window),
      fields,
      ghostZones: zones.some(Boolean) ? zones : undefined,
      ghostNodes: this.centering === 'node' && points.some(Boolean) ? points : undefined,
    };
  }

  private meshOf({ origin, spacing }: Level, window: Box): RectilinearMesh {
    const axes = sizeOf(window).map((count, axis) => {
      const centred = this.centering === 'zone' && this.extended[axis] ? 1 : 0;
      const first = window.low[axis] - centred / 2;
      return Float64Array.from({ length: count + centred }, (_, i) => origin[axis] + (first + i) * spacing[axis]);
    });
    return { kind: 'rectilinear', axes: axes as RectilinearMesh['axes'] };
  }

  /** The range of patches on the same map and level. */
  private peers(index: number): { first: number; end: number } {
    const { map, level } = this.patches[index];
    const alike = (patch: Patch): boolean => patch.map === map && patch.level === level;
    return { first: this.patches.findIndex(alike), end: this.patches.findLastIndex(alike) + 1 };
  }

  private level(index: number): Promise<Level> {
    const { first, end } = this.peers(index);
    const level = this.levels.get(this.patches[first]) ?? this.readLevel(this.patches.slice(first, end));
    this.levels.set(this.patches[first], level);
    return level;
  }

  private async readLevel(patches: Patch[]): Promise<Level> {
    const geometries: Geometry[] = [];
    for (const patch of patches) geometries.push(await readGeometry(patch));
    const { origin } = geometries[0];
    const spacing = perAxis((axis) => (this.extended[axis] ? geometries[0].spacing[axis] : 1));
    const boxes = geometries.map(({ origin: start, size }, i) => {
      const place = perAxis((axis) => (start[axis] - origin[axis]) / spacing[axis]);
      if (
        !place.every((value) => isWhole(value) && Math.abs(value) < 2 ** 31) ||
        size.some((count) => count > 2 ** 24)
      ) {
        throw patches[i].file.fail(`"${patches[i].dataset.slice(1)}" does not lie on the grid of its level`);
      }
      const low = place.map(Math.round) as Vec3;
      const high = perAxis((axis) => low[axis] + size[axis] - 1);
      return { low, high };
    });
    const reach = perAxis((axis) => Number(this.centering === 'node' && this.extended[axis]));
    return { origin, spacing, reach, components: componentsOf(boxes, geometries[0].ghosts) };
  }

  private async nesting(coarse: number, fine: number): Promise<Nesting | undefined> {
    const [parent, child] = [this.patches[coarse], this.patches[fine]];
    if (!parent || !child || parent.map !== child.map) return undefined;
    const nesting = nest(await this.level(coarse), await this.level(fine));
    if (nesting) return nesting;
    throw child.file.fail(
      `the zones of level ${child.level} do not divide those of level ${parent.level}`,
      'unsupported-feature',
    );
  }
}

/** The values in the window: the component's own, and its neighbours' beyond those. */
async function gather(
  level: Level,
  patches: Patch[],
  own: number,
  window: Box,
  signal?: AbortSignal,
): Promise<NumericArray> {
  const read = async (component: number, box: Box): Promise<NumericArray> => {
    const { file, dataset: name } = patches[component];
    const { stored } = level.components[component];
    const dataset = await file.dataset(name);
    const reversed = (values: number[]): number[] => values.slice(0, dataset.shape.length).reverse();
    if (String(dataset.shape) !== String(reversed(sizeOf(stored))) || dataset.length !== product(sizeOf(stored))) {
      throw file.fail(`"${name.slice(1)}" differs in size from the other variables of its grid`);
    }
    const start = reversed(perAxis((axis) => box.low[axis] - stored.low[axis]));
    return dataset.select({ start, stride: start.map(() => 1), count: reversed(sizeOf(box)) }, 0, undefined, signal);
  };
  const { stored } = level.components[own];
  const inside = intersection(stored, window);
  const { shares } = share(level, without([window], stored));
  if (inside && product(sizeOf(inside)) === product(sizeOf(window))) return read(own, inside);
  let values: NumericArray | undefined;
  for (const { component, box } of inside ? [{ component: own, box: inside }, ...shares] : shares) {
    const part = await read(component, box);
    // A point that no component has belongs to hidden zones only. It takes a value that leaves the range as it is.
    const target = values ?? new Float64Array(product(sizeOf(window))).fill(part[0]);
    let from = 0;
    forEachRow(window, box, (start, end) => {
      target.set(part.subarray(from, from + end - start), start);
      from += end - start;
    });
    values = target;
  }
  return values ?? new Float64Array(product(sizeOf(window)));
}
