import { centreOf } from '../../../shared/bounds.ts';
import { defaultsOf } from '../../../shared/definitions/fields.ts';
import { View3D, type View3DAttributes } from '../../../shared/definitions/views/cameras.ts';
import type { DrawSummary } from '../../../shared/protocol/geometry.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { movesTheMesh } from '../../../shared/scene/lookup.ts';
import type { Bounds } from '../../../shared/values.ts';
import type { ScriptWindow, Session } from './session.ts';

/* VisIt's rules for fitting a camera to the data. They ignore the size of the image, as scripts expect. */

export interface Extent {
  dimension: 1 | 2 | 3;
  bounds: Bounds;
}

interface Measured {
  plot: PlotNode;
  summary: DrawSummary;
}

function boundsOf({ plot, summary }: Measured, extents: ScriptWindow['extents']): Bounds | null {
  const { bounds, originalBounds, range, spatialDimension } = summary;
  if (spatialDimension === 1) return bounds && [bounds[0], bounds[1], ...(range ?? [0, 0]), 0, 0];
  return movesTheMesh(plot) || extents === 'actual' ? bounds : originalBounds;
}

export function extentOf(measured: Measured[], extents: ScriptWindow['extents']): Extent | undefined {
  const dimension = Math.max(...measured.map(({ summary }) => summary.spatialDimension)) as Extent['dimension'];
  const all = measured
    .filter(({ summary }) => dimension === 1 || summary.spatialDimension > 1)
    .map((one) => boundsOf(one, extents))
    .filter((bounds) => bounds !== null);
  if (all.length === 0) return undefined;
  const bounds = all[0].map((_, i) => (i % 2 ? Math.max : Math.min)(...all.map((one) => one[i]))) as Bounds;
  return { dimension, bounds };
}

const radiusOf = (b: Bounds): number => Math.hypot(b[1] - b[0], b[3] - b[2], b[5] - b[4]) / 2 || 0.001;

/** Keeps the direction, the angle, the pan and the zoom. */
export function centred(camera: View3DAttributes, bounds: Bounds): View3DAttributes {
  const [focus, radius] = [centreOf(bounds), radiusOf(bounds)];
  const centerOfRotation = camera.centerOfRotationSet ? camera.centerOfRotation : focus;
  const planes = { nearPlane: -2 * radius, farPlane: 2 * radius };
  return { ...camera, ...planes, focus, parallelScale: radius, centerOfRotation, windowValid: true };
}

/** The new bounds fill the picture as the old ones did. */
function following(camera: View3DAttributes, from: Bounds, to: Bounds): View3DAttributes {
  const growth = radiusOf(to) / radiusOf(from);
  const focus = centreOf(to).map((centre, i) => centre + (camera.focus[i] - centreOf(from)[i]) * growth);
  return { ...centred(camera, to), focus, parallelScale: camera.parallelScale * growth };
}

export const camera3D = ({ view }: Session): View3DAttributes => ({ ...defaultsOf(View3D.fields), ...view.view3D });

export function followData(session: Session, { dimension, bounds }: Extent): void {
  const { window, view } = session;
  const before = window.fitted[dimension];
  window.fitted[dimension] = bounds;
  if (before === 'any' || (before && (window.maintainView || String(before) === String(bounds)))) return;
  const command = { type: 'setCamera', viewId: view.id } as const;
  if (dimension === 3) {
    const camera = camera3D(session);
    session.apply({ ...command, view3D: before ? following(camera, before, bounds) : centred(camera, bounds) });
  } else if (dimension === 2) {
    session.apply({ ...command, view2D: { ...view.view2D, windowCoords: bounds.slice(0, 4), windowValid: true } });
  } else if (view.viewCurve) {
    const { domainCoords: _x, rangeCoords: _y, ...viewCurve } = view.viewCurve;
    session.apply({ ...command, viewCurve });
  }
}
