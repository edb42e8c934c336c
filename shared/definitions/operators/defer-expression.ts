import type { Definition } from '../definition.ts';
import { stringVector } from '../fields.ts';

const fields = { exprs: stringVector([], { label: 'Expressions', help: 'Their names, apart by spaces.' }) };

export const DeferExpression: Definition<typeof fields> = {
  name: 'DeferExpression',
  summary: 'Evaluates expressions at this point among the operators, and not on the original mesh.',
  fields,
};
