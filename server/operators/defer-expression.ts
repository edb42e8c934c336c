import type { Operator } from '../pipeline/types.ts';
import { withDeferred } from '../pipeline/variables.ts';

export const deferExpression: Operator<{ exprs: string[] }> = {
  apply: (input, { exprs }, context) => withDeferred(input, exprs, context),
};
