import { mat4 } from 'gl-matrix';
import { MOST_LIGHTS, type RenderingAttributes } from '../../../shared/definitions/views/rendering.ts';
import type { Bounds, Rgba, Vec3 } from '../../../shared/values.ts';
import { add, dot, scaled, subtract, unitOrZero } from '../../../shared/vectors.ts';
import { cornersOf, matrix } from '../math.ts';
import type { Uniforms } from './vtk-types.ts';

/** What a view's lights and rendering attributes ask of the surface shader. */
export interface Lighting {
  /** How many lights have a direction. Absent where Farglass's own lights are used. */
  lamps?: number;
  shiny: boolean;
  uniforms: Uniforms;
  /** The plane equation that gives 0 where the fading starts and 1 where it is complete. */
  cue?: number[];
}

const shares = (color: Rgba, by = 1): Vec3 => scaled(color, by / 255);

function cueOf(a: RenderingAttributes, outward: Vec3, bounds: Bounds): number[] | undefined {
  const depths = cornersOf(bounds).map((corner) => dot(corner, outward));
  const [start, end] = a.depthCueingAutomatic
    ? [Math.max(...depths), Math.min(...depths)].map((depth) => scaled(outward, depth))
    : [a.startCuePoint, a.endCuePoint];
  const along = subtract(end, start);
  const slope = scaled(along, 1 / dot(along, along));
  return slope.every(Number.isFinite) ? [...slope, -dot(slope, start)] : undefined;
}

/** `eyeAxes` are the camera's right, up and outward axes. */
export function lightingOf(a: RenderingAttributes, eyeAxes: Vec3[], bounds: Bounds, background: Rgba): Lighting {
  const lights = a.lights.slice(0, MOST_LIGHTS).filter(({ enabledFlag }) => enabledFlag);
  const lamps = lights.filter(({ type }) => type !== 'Ambient');
  const ambient = lights.filter(({ type }) => type === 'Ambient');
  const uniforms: Uniforms = {
    // VisIt takes the mean of its ambient lights.
    ambient: ambient.reduce<Vec3>(
      (sum, { color, brightness }) => add(sum, shares(color, brightness / ambient.length)),
      [0, 0, 0],
    ),
    // A power of 0 is undefined for a base of 0.
    specular: [...shares(a.specularColor, a.specularCoeff), Math.max(a.specularPower, 1e-3)],
    haze: shares(background),
  };
  for (const [i, { type, direction, color, brightness }] of lamps.entries()) {
    const seen = type === 'Object' ? eyeAxes.map((axis) => dot(axis, direction)) : direction;
    uniforms[`towardLamp[${i}]`] = scaled(unitOrZero(seen), -1);
    uniforms[`lampColor[${i}]`] = shares(color, brightness);
  }
  return {
    lamps: a.lights.length > 0 ? lamps.length : undefined,
    shiny: a.specularFlag,
    uniforms,
    cue: a.doDepthCueing ? cueOf(a, eyeAxes[2], bounds) : undefined,
  };
}

/** The same plane equation in clip coordinates, which are all that the shader knows of a vertex. */
export function inClipSpace(plane: number[], worldToClip: mat4): number[] {
  const back = mat4.invert(matrix(), worldToClip) ?? matrix();
  return [0, 4, 8, 12].map((column) => plane.reduce((sum, part, row) => sum + part * back[column + row], 0));
}
