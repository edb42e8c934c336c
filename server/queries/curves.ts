import { CURVE_MEASURES } from '../../shared/curve-measures.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Query } from '../pipeline/types.ts';
import { curvePoints } from '../plots/curve.ts';
import { shown } from './wording.ts';

export const CURVE_QUERIES: Query[] = Object.entries(CURVE_MEASURES)
  .filter(([, { curves }]) => curves === 1)
  .map(([name, { words, of }]) => ({
    name,
    async run(input, _args, context) {
      if (input.spatialDimension > 1) {
        throw new FarglassError(`${name} needs a curve, and "${input.variable}" is not one.`, {
          hint: 'Add a Lineout operator. "Weighted Variable Sum" integrates over a mesh.',
        });
      }
      const value = of(await curvePoints(input, context));
      return { value, text: `${words} ${shown(value)}.`, details: { [name]: value } };
    },
  }));
