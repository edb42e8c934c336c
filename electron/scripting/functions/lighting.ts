import type { Attributes } from '../../../shared/definitions/fields.ts';
import { Light, MOST_LIGHTS, ScriptRendering } from '../../../shared/definitions/views/rendering.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { action, getter, objectOf, type ScriptFunctions, whole } from '../calls.ts';
import { attributesOf, objectFor } from '../object-types.ts';
import type { Session } from '../session/session.ts';

/** The window's lights as far as this one, at least. In VisIt only the first starts switched on. */
function lightsUpTo({ view }: Session, index: number): Attributes[] {
  if (index < 0 || index >= MOST_LIGHTS)
    throw new FarglassError(`There is no light ${index}; the lights are 0 to ${MOST_LIGHTS - 1}.`);
  const lights = (view.rendering?.lights ?? []) as Attributes[];
  return Array.from({ length: Math.max(lights.length, index + 1) }, (_, i) => lights[i] ?? { enabledFlag: i === 0 });
}

function setRendering(session: Session, rendering: Attributes): void {
  session.apply({ type: 'updateView', viewId: session.window.viewId, rendering });
}

export const LIGHTING_FUNCTIONS: ScriptFunctions = {
  GetLight: getter("A copy of one of the window's lights.", { index: whole }, 'LightAttributes', (session, { index }) =>
    objectFor(Light, lightsUpTo(session, index)[index]),
  ),
  SetLight: action(
    "Sets one of the window's eight lights, which then take the place of Farglass's own.",
    { index: whole, light: objectOf(Light) },
    (session, { index, light }) =>
      setRendering(session, { lights: lightsUpTo(session, index).with(index, attributesOf(session, light)) }),
  ),
  GetRenderingAttributes: getter("A copy of the window's rendering options.", {}, 'RenderingAttributes', ({ view }) =>
    objectFor(ScriptRendering, view.rendering ?? {}),
  ),
  SetRenderingAttributes: action(
    "Sets the window's highlights, antialiasing and depth cueing.",
    { attributes: objectOf(ScriptRendering) },
    (session, { attributes }) => {
      const rendering = attributesOf(session, attributes);
      session.stored.set(ScriptRendering.name, rendering);
      setRendering(session, rendering);
    },
  ),
};
