import type { Attributes } from '../../../shared/definitions/fields.ts';
import type { View3DAttributes } from '../../../shared/definitions/views/cameras.ts';
import { useScene } from '../../state/scene.ts';
import { openViews } from '../open-views.ts';
import { CAMERA_OF } from './framing.ts';
import { fitOrbit } from './orbit.ts';

type Side = `${'+' | '-'}${'x' | 'y' | 'z'}`;

export function resetCamera(viewId: string): void {
  openViews.get(viewId)?.resetCamera();
}

/** Looks from that side of the data, and fits it. */
export function lookAlong(viewId: string, side: Side): void {
  const controller = openViews.get(viewId);
  const framing = controller?.framing;
  if (framing?.dimension !== 3) return;
  const viewNormal = ['x', 'y', 'z'].map((axis) => (axis === side[1] ? Number(`${side[0]}1`) : 0));
  const look: View3DAttributes = { ...framing.view, viewNormal, viewUp: side[1] === 'z' ? [0, 1, 0] : [0, 0, 1] };
  controller?.setCamera({ view3D: fitOrbit(framing.bounds, framing.size, framing.area, look) });
}

export function togglePerspective(viewId: string): void {
  const controller = openViews.get(viewId);
  const framing = controller?.framing;
  if (framing?.dimension === 3)
    controller?.setCamera({ view3D: { ...framing.view, perspective: !framing.view.perspective } });
}

export function usePerspective(viewId: string): boolean {
  return useScene(({ scene }) => scene.views.find(({ id }) => id === viewId)?.view3D?.perspective !== false);
}

/** The camera in force, also where the scene leaves it to be fitted. */
export function currentCamera(
  viewId: string,
): { name: (typeof CAMERA_OF)[1 | 2 | 3]; attributes: Attributes } | undefined {
  const framing = openViews.get(viewId)?.framing;
  return framing && { name: CAMERA_OF[framing.dimension], attributes: framing.view };
}
