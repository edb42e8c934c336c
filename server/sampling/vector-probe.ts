import type { NumericArray } from '../../shared/values.ts';
import { gridOf } from '../mesh/grid.ts';
import type { Field, RectilinearMesh } from '../mesh/types.ts';
import { Axis } from './axis.ts';
import type { Sampler } from './sampler.ts';

/** Reads one vector field of a block at point after point. */
export class VectorProbe {
  /** What was read last. A vector of two components has 0 for its third. */
  readonly vector = new Float64Array(3);

  constructor(
    readonly sampler: Sampler,
    private readonly field: Field,
  ) {}

  /** False where the block has no real zone. */
  read(point: Float64Array): boolean {
    if (!this.sampler.find(point[0], point[1], point[2])) return false;
    this.sampler.read(this.field, this.vector);
    return true;
  }
}

/** The same to the bit for a nodal field on a rectilinear solid, with no list of weights. It leaves hard cases to the sampler. */
class GridProbe extends VectorProbe {
  private readonly values: NumericArray;
  private readonly ghostZones?: Uint8Array;
  private readonly x: Axis;
  private readonly y: Axis;
  private readonly z: Axis;
  private readonly nx: number;
  private readonly ny: number;

  constructor(sampler: Sampler, field: Field, { axes }: RectilinearMesh) {
    super(sampler, field);
    this.values = field.values;
    this.ghostZones = sampler.block.ghostZones;
    [this.x, this.y, this.z] = axes.map((nodes) => new Axis(nodes, 0));
    [this.nx, this.ny] = axes.map(({ length }) => length);
  }

  override read(point: Float64Array): boolean {
    const { x, y, z, nx, ny, values, ghostZones, vector } = this;
    if (!x.find(point[0]) || !y.find(point[1]) || !z.find(point[2])) return false;
    if (ghostZones?.[x.index + (nx - 1) * (y.index + (ny - 1) * z.index)]) return super.read(point);
    const r = x.fraction;
    const s = y.fraction;
    const t = z.fraction;
    const a = (1 - r) * (1 - s);
    const b = r * (1 - s);
    const c = r * s;
    const d = (1 - r) * s;
    const row = 3 * nx;
    const first = 3 * (x.index + nx * (y.index + ny * z.index));
    let all = 0;
    for (let axis = 0, low = first, high = first + row * ny; axis < 3; axis++, low++, high++) {
      let sum = 0 + a * (1 - t) * values[low] + b * (1 - t) * values[low + 3];
      sum = sum + c * (1 - t) * values[low + row + 3] + d * (1 - t) * values[low + row];
      sum = sum + a * t * values[high] + b * t * values[high + 3];
      sum = sum + c * t * values[high + row + 3] + d * t * values[high + row];
      vector[axis] = sum;
      all += sum;
    }
    // A corner of no weight must not pass on a NaN.
    return Number.isNaN(all) ? super.read(point) : true;
  }
}

export function probeOf(sampler: Sampler, field: Field): VectorProbe {
  const { mesh } = sampler.block;
  const tuned = mesh.kind === 'rectilinear' && gridOf(mesh).axes.length === 3;
  return tuned && field.centering === 'node' && field.components === 3
    ? new GridProbe(sampler, field, mesh)
    : new VectorProbe(sampler, field);
}
