import { gridOf } from '../mesh/grid.ts';
import type { RectilinearMesh } from '../mesh/types.ts';
import { Axis } from './axis.ts';
import { type Locate, TOLERANCE } from './location.ts';

export function gridLocator(mesh: RectilinearMesh, ghostZones?: Uint8Array): Locate {
  const { nodeStrides, zoneStrides, axes: used, corners } = gridOf(mesh);
  const longest = Math.max(...mesh.axes.map((nodes) => Math.abs(nodes[nodes.length - 1] - nodes[0])));
  const axes = mesh.axes.map((nodes) => new Axis(nodes, longest * TOLERANCE));
  const [a, b, c] = axes;
  const [u, v, w] = [0, 1, 2].map((at): Axis | undefined => axes[used[at]]);
  const zone = (): number => a.index + b.index * zoneStrides[1] + c.index * zoneStrides[2];

  /** A point on the face between a ghost and a real zone is in the real one. */
  const moveToRealZone = (flags: Uint8Array): boolean => {
    const ties = axes.map((axis) => axis.tie);
    for (let choice = 1; choice < 8; choice++) {
      const moves = ties.map((tie, at) => (choice & (1 << at) ? tie : 0));
      if (flags[zone() + moves[0] + moves[1] * zoneStrides[1] + moves[2] * zoneStrides[2]] !== 0) continue;
      for (const [at, axis] of axes.entries()) {
        axis.index += moves[at];
        axis.fraction -= moves[at];
      }
      return true;
    }
    return false;
  };

  return (x, y, z, into) => {
    if (!a.find(x) || !b.find(y) || !c.find(z)) return false;
    if (ghostZones?.[zone()] && !moveToRealZone(ghostZones)) return false;
    into.cell = zone();
    into.size = corners.length;
    const { nodes, weights } = into;
    const first = a.index + b.index * nodeStrides[1] + c.index * nodeStrides[2];
    const r = u?.fraction ?? 0;
    const s = v?.fraction ?? 0;
    const t = w?.fraction ?? 0;
    weights[0] = (1 - r) * (1 - s);
    weights[1] = r * (1 - s);
    weights[2] = r * s;
    weights[3] = (1 - r) * s;
    for (let at = 0; at < 4; at++) {
      weights[at + 4] = weights[at] * t;
      weights[at] *= 1 - t;
    }
    for (let at = 0; at < corners.length; at++) nodes[at] = first + corners[at];
    return true;
  };
}
