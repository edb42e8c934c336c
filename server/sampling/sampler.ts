import { linearized } from '../mesh/cells/linear.ts';
import { originalZone } from '../mesh/derive.ts';
import type { Block, Field, Mesh } from '../mesh/types.ts';
import { cellLocator } from './cell-locator.ts';
import { gridLocator } from './grid-locator.ts';
import { type Locate, Location } from './location.ts';

const locators = new WeakMap<Mesh, { ghostZones?: Uint8Array; locate: Locate }>();

function locatorOf({ mesh, ghostZones }: Block): Locate {
  const kept = locators.get(mesh);
  if (kept && kept.ghostZones === ghostZones) return kept.locate;
  const locate = mesh.kind === 'rectilinear' ? gridLocator(mesh, ghostZones) : cellLocator(mesh, ghostZones);
  locators.set(mesh, { ghostZones, locate });
  return locate;
}

/** Finds points in the real zones of one block, and reads its fields there. */
export class Sampler {
  /** The block with linear cells. Fields to `read` come from this one. */
  readonly block: Block;
  readonly location = new Location();
  private readonly locate: Locate;

  constructor(stored: Block) {
    this.block = linearized(stored);
    this.locate = locatorOf(this.block);
  }

  find(x: number, y: number, z: number): boolean {
    return this.locate(x, y, z, this.location);
  }

  /** The number that the file gives the zone found last. */
  get originalZone(): number {
    return originalZone(this.block, this.location.cell);
  }

  /** Writes the field's components at the point found last: interpolated if nodal, the zone's own if zonal. */
  read({ centering, components, values }: Field, into: Float64Array, offset = 0): void {
    const { cell, size, nodes, weights } = this.location;
    for (let c = 0; c < components; c++) {
      let sum = centering === 'zone' ? values[cell * components + c] : 0;
      if (centering === 'node') {
        // A corner of no weight must not pass on a NaN.
        for (let at = 0; at < size; at++)
          if (weights[at] !== 0) sum += weights[at] * values[nodes[at] * components + c];
      }
      into[offset + c] = sum;
    }
  }
}
