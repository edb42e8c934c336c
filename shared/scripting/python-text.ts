import type { Definition } from '../definitions/definition.ts';
import { type Attributes, type AttributeValue, defaultsOf } from '../definitions/fields.ts';
import { inAssignmentOrder } from './assignment-order.ts';

export const capitalised = (name: string): string => name[0].toUpperCase() + name.slice(1);

/** `None` cannot follow a dot in Python 3. */
export const constantName = (value: string): string => (value === 'None' ? 'NONE' : value);

/** Numbers keep every digit. JSON's strings are Python's too. */
export function literal(value: AttributeValue): string {
  if (Array.isArray(value)) return `(${value.map(literal).join(', ')}${value.length === 1 ? ',' : ''})`;
  return typeof value === 'boolean' ? String(Number(value)) : JSON.stringify(value);
}

export const call = (name: string, ...args: AttributeValue[]): string => `${name}(${args.map(literal).join(', ')})`;

/** The lines that take the object called `target` from `start` to `wanted`. What `start` lacks is always assigned. */
export function assignments(
  target: string,
  definition: Pick<Definition, 'fields' | 'onAssign'>,
  wanted: Attributes,
  start: Attributes = defaultsOf(definition.fields),
): string[] {
  let current = start;
  return Object.entries(inAssignmentOrder(definition, wanted)).flatMap(([name, value]) => {
    const field = definition.fields[name];
    const before = current[name];
    if (!field || JSON.stringify(value) === JSON.stringify(before)) return [];
    current = { ...current, [name]: value };
    current = { ...current, ...definition.onAssign?.(name, current) };
    const [member, Name] = [`${target}.${name}`, capitalised(name)];
    if (field.kind === 'enum') return [`${member} = ${target}.${constantName(value as string)}`];
    if (field.kind === 'object' && field.typeName === 'ColorAttributeList') {
      return ((value as Attributes).colors as Attributes[]).map(({ color }, i) =>
        call(`${target}.Set${Name}`, i, color),
      );
    }
    if (field.kind === 'object') return assignments(member, field, value as Attributes, (before ?? {}) as Attributes);
    if (field.kind !== 'objectList') return [`${member} = ${literal(value)}`];
    const added = (item: Attributes): string[] => [
      `point = ${field.typeName}()`,
      ...assignments('point', field, item),
      `${target}.Add${Name}(point)`,
    ];
    return [`${target}.Clear${Name}()`, ...(value as Attributes[]).flatMap(added)];
  });
}
