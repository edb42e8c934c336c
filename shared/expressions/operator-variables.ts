import type { Attributes } from '../definitions/fields.ts';
import { BINNING_DIMENSIONS } from '../definitions/operators/data-binning.ts';

/** VisIt names what some operators make `operators/OPERATOR/INPUT`. Plotting such a name brings its operator along. */
export function operatorVariable(
  name: string,
): { operator: string; input: string; attributes?: Attributes } | undefined {
  const [, axes, mesh] = /^operators\/DataBinning\/([123])D\/(.+)$/s.exec(name) ?? [];
  if (mesh)
    return {
      operator: 'DataBinning',
      input: mesh,
      attributes: { numDimensions: BINNING_DIMENSIONS[Number(axes) - 1] },
    };
  const [, operator, input] = /^operators\/(IntegralCurve|Lineout)\/(.+)$/s.exec(name) ?? [];
  return operator ? { operator, input } : undefined;
}
