import type { Definition } from '../definitions/definition.ts';
import type { Attributes } from '../definitions/fields.ts';

/** Fields that rewrite others come first, so that assigning all in turn leaves every field as it is here. */
export function inAssignmentOrder(definition: Pick<Definition, 'onAssign'>, attributes: Attributes): Attributes {
  const rewrites = ([name]: [string, unknown]): number => (definition.onAssign?.(name, attributes) ? 0 : 1);
  return Object.fromEntries(Object.entries(attributes).sort((a, b) => rewrites(a) - rewrites(b)));
}
