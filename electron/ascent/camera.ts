import { centreOf, diagonalOf } from '../../shared/bounds.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { View3D } from '../../shared/definitions/views/cameras.ts';
import { radians } from '../../shared/numbers.ts';
import type { View } from '../../shared/scene/document.ts';
import type { Bounds, Vec3 } from '../../shared/values.ts';
import { add, cross, dot, length, scaled, subtract, unitOrZero } from '../../shared/vectors.ts';
import type { Entry } from './entry.ts';

/** Ascent fits its camera to each cycle's data, and then applies what the file says. */
export type Camera = (bounds: Bounds) => Pick<View, 'view3D' | 'view2D'>;

interface Pose {
  focus: Vec3;
  position: Vec3;
  up: Vec3;
}

const FIELD_OF_VIEW = 60;
const DIRECTION = ['azimuth', 'elevation', 'up'];
const CINEMA_DISTANCE = 1.25;

function turned(vector: Vec3, about: Vec3, degrees: number): Vec3 {
  const [axis, cos, sin] = [unitOrZero(about), Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  return add(add(scaled(vector, cos), cross(axis, vector), sin), axis, dot(axis, vector) * (1 - cos));
}

function view3D({ focus, position, up }: Pose, viewAngle: number): Attributes {
  const away = subtract(position, focus);
  const parallelScale = (length(away) || 1) * Math.tan(radians(viewAngle / 2));
  const planes = { nearPlane: -2 * parallelScale, farPlane: 2 * parallelScale };
  const unmoved = { imageZoom: 1, imagePan: [0, 0], windowValid: true };
  return { focus, viewNormal: unitOrZero(away), viewUp: up, viewAngle, parallelScale, ...planes, ...unmoved };
}

/** Turns about the up vector, and then towards it. */
function orbited({ focus, position, up }: Pose, azimuth: number, elevation: number): Pose {
  const level = turned(subtract(position, focus), up, azimuth);
  const axis = cross(level, up);
  const away = turned(level, axis, elevation);
  const overhead = length(cross(unitOrZero(away), unitOrZero(up))) < 1e-6;
  return { focus, position: add(focus, away), up: overhead ? turned(up, axis, elevation) : up };
}

/** A camera may also be given in VisIt's terms, which are ours. */
function visitCamera(entry: Entry): Attributes {
  const given = Object.entries(View3D.fields).filter(([name]) => entry.has(name));
  const read = given.map(([name, { default: usual }]) => {
    const value = entry.required(name);
    if (typeof usual === 'boolean') return [name, ['true', '1'].includes(value.choice('true', 'false', '1', '0'))];
    return [name, Array.isArray(usual) ? value.numbers(usual.length) : value.number()];
  });
  return Object.fromEntries(read);
}

/** With `makeRoom`, a camera that gives only a direction leaves the rest to the view, which keeps clear of legends. */
export function readCamera(entry: Entry, makeRoom: boolean): Camera {
  const number = (name: string): number | undefined => entry.optional(name)?.number();
  const [focus, position] = ['look_at', 'position'].map((name) => entry.optional(name)?.vector());
  const up = entry.optional('up')?.direction() ?? [0, 1, 0];
  const [azimuth = 0, elevation = 0, fov = FIELD_OF_VIEW] = ['azimuth', 'elevation', 'fov'].map(number);
  const [xpan = 0, ypan = 0, near, far] = ['xpan', 'ypan', 'near_plane', 'far_plane'].map(number);
  // Zero meant no zoom in early versions.
  const zoom = number('zoom') || 1;
  if (zoom < 0) entry.refuse('has a negative zoom');
  if (!(fov > 0 && fov <= 179)) entry.refuse('has a fov outside 0 to 179 degrees');
  const window = (entry.optional('2d') ?? entry.optional('windowCoords'))?.numbers(4);
  const visit = visitCamera(entry);
  const isPlaced = entry.names.some((name) => !DIRECTION.includes(name) && (name !== 'zoom' || zoom !== 1));
  return (bounds): ReturnType<Camera> => {
    const centre = centreOf(bounds);
    const fitted = { focus: focus ?? centre, position: position ?? add(centre, [0, 0, diagonalOf(bounds) || 1]), up };
    const pose = orbited(fitted, azimuth, elevation);
    const { viewNormal, viewUp, viewAngle } = view3D(pose, fov);
    if (makeRoom && !isPlaced) return { view3D: { viewNormal, viewUp, viewAngle }, view2D: null };
    const distance = length(subtract(pose.position, pose.focus));
    const cut = (near ?? far) !== undefined && {
      nearPlane: (near ?? 0) - distance,
      farPlane: (far ?? 10 * diagonalOf(bounds)) - distance,
    };
    const [x0, x1, y0, y1] = window ?? bounds;
    const windowCoords = [...zoomed(x0, x1, zoom, xpan), ...zoomed(y0, y1, zoom, ypan)];
    return {
      view3D: { ...view3D(pose, fov), ...cut, imageZoom: zoom, imagePan: [xpan / 2, ypan / 2], ...visit },
      view2D: window || zoom !== 1 || xpan || ypan ? { windowCoords, windowValid: true } : null,
    };
  };
}

function zoomed(low: number, high: number, zoom: number, pan: number): number[] {
  const half = (high - low) / 2;
  return [-1, 1].map((end) => low + half * (1 - pan + end / zoom));
}

/** From the z axis, tipped by theta about x and then turned by phi about z. */
export const cinemaCamera =
  (phi: number, theta: number, zoom: number): Camera =>
  (bounds) => {
    const moved = (vector: Vec3): Vec3 => turned(turned(vector, [1, 0, 0], theta), [0, 0, 1], phi);
    const focus = centreOf(bounds);
    const position = add(focus, moved([0, 0, CINEMA_DISTANCE * diagonalOf(bounds) || 1]));
    const view = view3D({ focus, position, up: moved([0, 1, 0]) }, FIELD_OF_VIEW);
    return { view3D: { ...view, imageZoom: zoom }, view2D: null };
  };
