import type { Vec3 } from '../../shared/values.ts';

/* A flared, nearly Keplerian disc round a unit mass, with a turning two-armed spiral wave. G = 1. */

export const INNER_RADIUS = 2;
export const OUTER_RADIUS = 10;
const ARM_WINDING = 5.5;
const PATTERN_SPEED = 6 ** -1.5;

/** The two arms look the same after half a turn, so playback over this time loops. */
export const PERIOD = Math.PI / PATTERN_SPEED;

export const scaleHeight = (radius: number): number => 0.07 * radius * (radius / OUTER_RADIUS) ** 0.25;

interface Gas {
  density: number;
  temperature: number;
  velocity: Vec3;
}

export function gasAt(radius: number, angle: number, height: number, time: number): Gas {
  const phase = 2 * (angle - PATTERN_SPEED * time) + ARM_WINDING * Math.log(radius / INNER_RADIUS);
  const arms = Math.exp(1.6 * (Math.cos(phase) - 1));
  const ripples = 1 + 0.12 * Math.sin(3 * phase + 4 * Math.log(radius)) * Math.cos(1.3 * radius);
  const layer = Math.exp(-0.5 * (height / scaleHeight(radius)) ** 2);
  const orbit = radius ** -0.5;
  const inflow = -orbit * (0.02 + 0.08 * Math.sin(phase));
  const wind = 0.04 * orbit * (height / scaleHeight(radius));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    density: (radius / INNER_RADIUS) ** -1.2 * (0.22 + arms) * ripples * layer,
    temperature: (radius / INNER_RADIUS) ** -0.75 * (1 + 0.35 * arms),
    velocity: [inflow * cos - orbit * sin, inflow * sin + orbit * cos, wind],
  };
}
