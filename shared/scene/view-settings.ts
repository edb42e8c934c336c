import { completeAttributes } from '../definitions/assign.ts';
import type { Definition } from '../definitions/definition.ts';
import type { Attributes } from '../definitions/fields.ts';
import { Annotation } from '../definitions/views/annotation.ts';
import { View2D, View3D, ViewCurve } from '../definitions/views/cameras.ts';
import { Rendering } from '../definitions/views/rendering.ts';
import type { View } from './document.ts';

const DEFINITIONS = {
  annotation: Annotation,
  rendering: Rendering,
  view3D: View3D,
  view2D: View2D,
  viewCurve: ViewCurve,
};
type ViewSettings = Partial<Pick<View, keyof typeof DEFINITIONS>>;

/** Checks the settings that are given. A field that is left out stays out, since it follows the theme or the plots. */
export function checkedViewSettings(settings: ViewSettings): ViewSettings {
  const entries = Object.entries(DEFINITIONS).flatMap(([key, definition]) => {
    const given = settings[key as keyof ViewSettings];
    return given === undefined ? [] : [[key, given && checkedFields(definition, given)]];
  });
  return Object.fromEntries(entries);
}

export function checkedFields(definition: Definition, given: Attributes): Attributes {
  const complete = completeAttributes(definition, given);
  return Object.fromEntries(Object.keys(given).map((name) => [name, complete[name]]));
}
