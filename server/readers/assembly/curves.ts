import { curveBlock } from '../tables/rows.ts';
import type { Domain } from '../types.ts';

/** The only domain of a curve, whose mesh and variable are both called `name`. */
export function curveDomain(name: string, read: () => Promise<{ x: ArrayLike<number>; y: ArrayLike<number> }>): Domain {
  return {
    async read() {
      const { x, y } = await read();
      return { domain: 0, ...curveBlock(name, Float64Array.from(x), Float64Array.from(y)) };
    },
  };
}
