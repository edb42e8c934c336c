import { completeAttributes } from '../../shared/definitions/assign.ts';
import type { Attributes, AttributesOf, Fields } from '../../shared/definitions/fields.ts';

/** The arguments that a query knows, checked and filled in. A point may leave out its z. */
export function argumentsOf<Table extends Fields>(name: string, fields: Table, args: Attributes): AttributesOf<Table> {
  const known = Object.entries(args)
    .filter(([key]) => Object.hasOwn(fields, key))
    .map(([key, value]) => [
      key,
      fields[key].kind === 'doubleArray' && Array.isArray(value) && value.length === 2 ? [...value, 0] : value,
    ]);
  return completeAttributes({ name, fields }, Object.fromEntries(known)) as AttributesOf<Table>;
}
