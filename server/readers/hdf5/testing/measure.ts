import { expect } from 'vitest';
import { averageToZones } from '../../../mesh/fields.ts';
import { zoneSizes } from '../../../mesh/measures/sizes.ts';
import type { Block } from '../../../mesh/types.ts';
import { openDatabase } from '../../open.ts';
import { pointsOf } from '../../testing/read.ts';

/** Every domain of one mesh, the first unless it is named, with all its variables and materials. */
export async function readMesh(path: string, { mesh, state = 0 }: { mesh?: string; state?: number } = {}) {
  const step = await (await openDatabase(path)).step(state);
  const { name, domains } = step.info.meshes.find((candidate) => candidate.name === (mesh ?? candidate.name))!;
  const variables = [...step.info.variables, ...step.info.materials].filter((v) => v.mesh === name).map((v) => v.name);
  const blocks: Block[] = [];
  for (let i = 0; i < domains; i++) blocks.push(await (await step.domain(name, i)).read({ variables }));
  return { step, info: step.info, blocks };
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function range(parts: Iterable<number>[]): number[] {
  let [low, high] = [Infinity, -Infinity];
  for (const part of parts) for (const value of part) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

export function boundsOf(blocks: Block[], axes = 3): number[] {
  const along = (axis: number) =>
    blocks.map(({ mesh }) =>
      mesh.kind === 'rectilinear' ? mesh.axes[axis] : mesh.points.filter((_, i) => i % 3 === axis),
    );
  return [0, 1, 2].slice(0, axes).flatMap((axis) => range(along(axis)));
}

/** Per zone: its size times the variable, or 0 for a ghost. */
function weights(block: Block, variable?: string): Float64Array {
  const field = variable === undefined ? undefined : block.fields.get(variable);
  const values = field?.centering === 'node' ? averageToZones(block, field).values : field?.values;
  return zoneSizes(block.mesh).map((size, zone) => (block.ghostZones?.[zone] ? 0 : size * (values?.[zone] ?? 1)));
}

/** The size of the real zones, or the integral of a variable over them. */
export function integral(blocks: Block[], variable?: string): number {
  return sum(blocks.map((block) => sum(weights(block, variable))));
}

/** As `integral`, for each of the first `count` materials. */
export function byMaterial(blocks: Block[], name: string, count: number, variable?: string): number[] {
  const totals = new Array(count).fill(0);
  for (const block of blocks) {
    const set = block.materials?.get(name);
    const own = set?.values.get(variable!);
    weights(block, own ? undefined : variable).forEach((weight, zone) => {
      for (let slot = set?.starts[zone] ?? 0; set && slot < set.starts[zone + 1]; slot++) {
        totals[set.materials[slot]] += weight * set.fractions[slot] * (own?.[slot] ?? 1);
      }
    });
  }
  return totals;
}

export function expectClose(actual: number[], expected: number[], scale = 0, what = ''): void {
  expect(actual, what).toHaveLength(expected.length);
  const tolerance = 1e-5 * Math.max(scale, ...expected.map(Math.abs));
  for (const [i, value] of expected.entries()) {
    expect(Math.abs(actual[i] - value), `${what}: ${actual} for ${expected}`).toBeLessThanOrEqual(tolerance);
  }
}

/** Reads the first domain in slabs of one layer, and expects what the whole holds there. */
export async function expectSlabsAgree(path: string, { mesh = '', domain: index = 0, state = 0 } = {}): Promise<void> {
  const { step, info, blocks } = await readMesh(path, { mesh: mesh || undefined, state });
  const domain = await step.domain(mesh || info.meshes[0].name, index);
  const whole = blocks[index];
  const [nx, ny, nz] = domain.dimensions!;
  expect(nz).toBeGreaterThan(2);
  const variables = [...whole.fields.keys(), ...(whole.materials?.keys() ?? [])];
  const layer = (nx - 1) * (ny - 1);
  for (let k = 0; k < nz - 1; k++) {
    const slab = await domain.read({ variables, slab: [k, k + 1] });
    const part = (all: ArrayLike<number>, nodal: boolean, width = 1) =>
      Array.from(all).slice(
        ...(nodal ? [k * nx * ny, (k + 2) * nx * ny] : [k * layer, (k + 1) * layer]).map((at) => at * width),
      );
    expect(pointsOf(slab.mesh)).toEqual(part(pointsOf(whole.mesh), true, 3));
    for (const [name, { centering, components, values }] of whole.fields) {
      expect(Array.from(slab.fields.get(name)!.values), name).toEqual(part(values, centering === 'node', components));
    }
    const none = new Uint8Array(nx * ny * nz);
    expect(Array.from(slab.ghostZones ?? none.subarray(0, layer))).toEqual(part(whole.ghostZones ?? none, false));
    for (const [name, { starts, materials }] of whole.materials ?? []) {
      expect(slab.materials!.get(name)!.materials).toEqual(materials.slice(starts[k * layer], starts[(k + 1) * layer]));
    }
  }
}
