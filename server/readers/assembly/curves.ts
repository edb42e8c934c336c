import type { Block } from '../../mesh/types.ts';
import type { Domain } from '../types.ts';

/** The only domain of a curve, whose mesh and variable are both called `name`. */
export function curveDomain(name: string, read: () => Promise<{ x: ArrayLike<number>; y: ArrayLike<number> }>): Domain {
  return {
    async read({ variables }): Promise<Block> {
      const { x, y } = await read();
      const axes: [Float64Array, Float64Array, Float64Array] = [
        Float64Array.from(x),
        Float64Array.of(0),
        Float64Array.of(0),
      ];
      const block: Block = { domain: 0, mesh: { kind: 'rectilinear', axes }, fields: new Map() };
      if (variables.includes(name))
        block.fields.set(name, { centering: 'node', components: 1, values: Float64Array.from(y) });
      return block;
    },
  };
}
