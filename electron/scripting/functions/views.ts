import { extent } from 'd3-array';
import type { Definition } from '../../../shared/definitions/definition.ts';
import { type Attributes, defaultsOf } from '../../../shared/definitions/fields.ts';
import { View2D, View3D, ViewCurve } from '../../../shared/definitions/views/cameras.ts';
import type { CurvePiece } from '../../../shared/protocol/geometry.ts';
import {
  action,
  anything,
  getter,
  objectOf,
  optional,
  PythonError,
  real,
  type ScriptFunctions,
  several,
} from '../calls.ts';
import { attributesOf, objectFor } from '../object-types.ts';
import { camera3D, centred } from '../session/cameras.ts';
import { curvesOf, isMeasured, shownPlots, updateCamera } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';

const CAMERAS = [
  { definition: ViewCurve, dimension: 1, key: 'viewCurve' },
  { definition: View2D, dimension: 2, key: 'view2D' },
  { definition: View3D, dimension: 3, key: 'view3D' },
] as const;

async function curveRanges(session: Session): Promise<Attributes> {
  const curves: CurvePiece[] = [];
  for (const plot of shownPlots(session)) curves.push(...(await curvesOf(session, plot)));
  const range = (axis: 'x' | 'y'): number[] => {
    const [low = 0, high = 1] = extent(curves.flatMap((curve) => [...curve[axis]]));
    return [low, high];
  };
  return { domainCoords: range('x'), rangeCoords: range('y') };
}

export async function cameraInUse(session: Session, definition: Definition): Promise<Attributes | undefined> {
  const camera = CAMERAS.find((entry) => entry.definition === definition);
  if (!camera) return undefined;
  const shown = await updateCamera(session);
  const fitted = definition === ViewCurve && shown?.dimension === 1 ? await curveRanges(session) : {};
  return { ...fitted, ...session.view[camera.key] };
}

const cameraFunctions = ({ definition, dimension, key }: (typeof CAMERAS)[number]): ScriptFunctions => ({
  [`Get${definition.name}`]: getter(
    `A copy of the window's ${definition.name} camera.`,
    {},
    `${definition.name}Attributes`,
    async (session) => objectFor(definition, (await cameraInUse(session, definition)) ?? {}),
  ),
  [`Set${definition.name}`]: action(
    `Sets the window's ${definition.name} camera.`,
    { view: objectOf(definition) },
    async (session, { view }) => {
      const { window } = session;
      const camera = attributesOf(session, view);
      // A 3D camera that is set before the first draw is refitted by that draw. Any other is meant for what is drawn.
      const drawn = shownPlots(session).length > 0;
      if (dimension < 3 || (drawn && window.fitted[3])) window.fitted[dimension] = 'any';
      // A fresh object has no window yet, and a script that leaves it so means only its other fields.
      if (String(camera.windowCoords) === String(View2D.fields.windowCoords.default)) {
        camera.windowCoords = session.view.view2D?.windowCoords ?? camera.windowCoords;
        if (!drawn) window.fitted[2] = undefined;
      }
      session.apply({ type: 'setCamera', viewId: window.viewId, [key]: camera });
      // Notes the bounds that it is meant for, unless that would compute each frame of a movie twice.
      if (isMeasured(session)) await updateCamera(session);
    },
  ),
});

function change3D(session: Session, changes: Attributes): void {
  session.apply({ type: 'setCamera', viewId: session.window.viewId, view3D: { ...camera3D(session), ...changes } });
}

export const VIEW_FUNCTIONS: ScriptFunctions = {
  ...Object.assign({}, ...CAMERAS.map(cameraFunctions)),
  ResetView: action('Fits the camera to the plots, looking down the z axis.', {}, async (session) => {
    const { window } = session;
    const view3D = { ...defaultsOf(View3D.fields), perspective: camera3D(session).perspective };
    window.fitted = {};
    session.apply({ type: 'setCamera', viewId: window.viewId, view3D });
    await updateCamera(session);
  }),
  RecenterView: action('Fits the camera to the plots, keeping its direction.', {}, async (session) => {
    session.window.fitted = {};
    const shown = await updateCamera(session);
    if (shown?.dimension === 3)
      change3D(session, { ...centred(camera3D(session), shown.bounds), imagePan: [0, 0], imageZoom: 1 });
  }),
  SetViewExtentsType: action(
    'Fits the camera to the "original" (0) bounds, or the "actual" (1) ones after operators.',
    { extents: anything },
    ({ window }, { extents }) => {
      const chosen = (['original', 'actual'] as const).find(
        (name, i) => extents === i || String(extents).toLowerCase() === name,
      );
      if (!chosen) throw new PythonError('ValueError', 'The extents are "original" (0) or "actual" (1).');
      window.extents = chosen;
    },
  ),
  SetCenterOfRotation: action(
    'Sets the point that the camera turns about.',
    { x: several(real), y: optional(real, 0), z: optional(real, 0) },
    (session, { x, y, z }) =>
      change3D(session, { centerOfRotationSet: true, centerOfRotation: [...x, y, z].slice(0, 3) }),
  ),
  ToggleMaintainViewMode: action(
    'Keeps the camera still when the bounds change, or stops doing so.',
    {},
    async (session) => {
      await updateCamera(session);
      session.window.maintainView = !session.window.maintainView;
    },
  ),
  ToggleFullFrameMode: action('Stretches a 2D view to fill its viewport, or stops doing so.', {}, (session) => {
    const { id, view2D } = session.view;
    const fullFrameActivationMode = view2D?.fullFrameActivationMode === 'On' ? 'Off' : 'On';
    session.apply({ type: 'setCamera', viewId: id, view2D: { ...view2D, fullFrameActivationMode } });
  }),
  ToggleLockViewMode: action(
    "Links the window's camera to those of other linked windows, or unlinks it.",
    {},
    (session) => session.apply({ type: 'updateView', viewId: session.view.id, linkCamera: !session.view.linkCamera }),
  ),
  ToggleLockTime: action("Links the window's time to that of other linked windows, or unlinks it.", {}, (session) =>
    session.apply({ type: 'updateView', viewId: session.view.id, linkTime: !session.view.linkTime }),
  ),
};
