import type { Block } from '../../mesh/types.ts';
import type { Domain } from '../types.ts';
import { nodalField } from './scalars.ts';

/** The only domain of a curve, whose mesh and variable are both called `name`. */
export function curveDomain(name: string, read: () => Promise<{ x: ArrayLike<number>; y: ArrayLike<number> }>): Domain {
  return {
    async read() {
      const { x, y } = await read();
      return { domain: 0, ...curveBlock(name, Float64Array.from(x), Float64Array.from(y)) };
    },
  };
}

export function curveBlock(name: string, x: Float64Array, y: Float64Array): Omit<Block, 'domain'> {
  const mesh: Block['mesh'] = { kind: 'rectilinear', axes: [x, Float64Array.of(0), Float64Array.of(0)] };
  return { mesh, fields: new Map([[name, nodalField(y)]]) };
}
