import type { Definition } from '../definitions/definition.ts';
import type { Attributes } from '../definitions/fields.ts';
import { OBJECT_KINDS, type ObjectKind } from '../definitions/views/annotation-objects.ts';
import type { Bounds } from '../values.ts';

export interface AnnotationObject {
  kind: ObjectKind;
  name: string;
  attributes: Attributes;
}

export const KINDS = Object.keys(OBJECT_KINDS) as ObjectKind[];

export const definitionOfKind = (kind: ObjectKind): Definition => OBJECT_KINDS[kind];

export function unusedName(kind: ObjectKind, taken: string[]): string {
  for (let number = 1; ; number++) {
    const name = `${OBJECT_KINDS[kind].name}${number}`;
    if (!taken.includes(name)) return name;
  }
}

/** The objects in a view's annotation. One that was stored without a name, or with another's, is given one. */
export function objectsIn(annotation: Attributes): AnnotationObject[] {
  const stored = KINDS.flatMap((kind) =>
    ((annotation[kind] ?? []) as Attributes[]).map(({ name = '', ...attributes }) => ({
      kind,
      name: name as string,
      attributes,
    })),
  );
  const names = stored.map(({ name }) => name);
  return stored.map((object, i) => {
    if (!names[i] || names.indexOf(names[i]) < i) names[i] = unusedName(object.kind, names);
    return { ...object, name: names[i] };
  });
}

/** The changes that leave an annotation with just these objects. */
export const withObjects = (objects: AnnotationObject[]): Attributes =>
  Object.fromEntries(
    KINDS.map((kind) => [
      kind,
      objects.filter((object) => object.kind === kind).map(({ name, attributes }) => ({ ...attributes, name })),
    ]),
  );

/** What a new object takes from the bounds of the plots, as in VisIt. */
export function fittedTo(kind: ObjectKind, [x0, x1, y0, y1, z0, z1]: Bounds): Attributes {
  if (kind === 'texts3D') return { position: [(x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2] };
  const height = 0.03 * Math.hypot(x1 - x0, y1 - y0, z1 - z0);
  if (kind !== 'lines3D' || height === 0) return {};
  return { arrow1Height: height, arrow1Radius: height / 2.8, arrow2Height: height, arrow2Radius: height / 2.8 };
}
