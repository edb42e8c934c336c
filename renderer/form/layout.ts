import type { Attributes, Field, Fields } from '../../shared/definitions/fields.ts';

interface FormGroup {
  title?: string;
  fields: [name: string, field: Field][];
}

/** VisIt lists a contour's levels last, yet they are what is changed first. */
const LEADING_GROUP = 'Levels';

/** The fields that decide whether this one is shown. */
function controllersOf(field: Field, attributes: Attributes): string[] {
  const read: string[] = [];
  const watched = new Proxy(
    { ...attributes },
    {
      get(target, name: string) {
        read.push(name);
        return target[name];
      },
    },
  );
  field.shownWhen?.(watched);
  return read;
}

/**
 * The fields to show, by group. Definitions keep VisIt's order, in which a field may come before the switch that
 * reveals it; here a switch always comes first, and keeps its place as the fields below it come and go.
 */
export function formGroups(fields: Fields, attributes: Attributes): FormGroup[] {
  const groups = new Map<string | undefined, FormGroup>();
  const placed = new Set<string>();
  const place = (name: string): void => {
    const field = fields[name];
    if (placed.has(name) || !field?.label) return;
    placed.add(name);
    for (const controller of controllersOf(field, attributes)) place(controller);
    const group = groups.get(field.group) ?? { title: field.group, fields: [] };
    groups.set(field.group, group);
    if (field.shownWhen?.(attributes) ?? true) group.fields.push([name, field]);
  };
  for (const name of Object.keys(fields)) place(name);
  const shown = [...groups.values()].filter((group) => group.fields.length > 0);
  return shown.sort((a, b) => Number(b.title === LEADING_GROUP) - Number(a.title === LEADING_GROUP));
}
