import { expect, it } from 'vitest';
import { defaultsOf } from '../../../shared/definitions/fields.ts';
import { Volume } from '../../../shared/definitions/plots/volume.ts';
import { withStroke } from '../editors/opacity-curve.ts';
import { type Gaussian, opacityCurve } from './volume.ts';

function curveOf(...peaks: Partial<Gaussian>[]): number[] {
  const controlPoints = peaks.map((peak) => ({ x: 0.4, width: 0.4, height: 1, xBias: 0, yBias: 0, ...peak }));
  return opacityCurve({
    ...defaultsOf(Volume.fields),
    opacityMode: 'GaussianMode',
    opacityControlPoints: { controlPoints },
  });
}

it('a Gaussian point goes from a bell through a parabola to a box', () => {
  const halfWayDown = [0, 1, 2].map((yBias) => curveOf({ yBias })[153]);
  expect(halfWayDown).toEqual([Math.exp(-1), 0.75, 1].map((height) => Math.round(255 * height)));
});

it('its bias moves the peak and leaves the feet, and points combine by maximum', () => {
  const biased = curveOf({ xBias: 0.2, yBias: 1 });
  expect([biased[0], biased[153], biased[204], biased[230]]).toEqual([0, 255, 0, 0]);
  expect(curveOf({ height: 0.4, yBias: 2 }, { height: 0.2, yBias: 2 })[102]).toBe(102);
});

it('a quick stroke leaves no gaps, and nothing beyond its ends', () => {
  const drawn = withStroke(Array(256).fill(9), [0.8, 0.8], [0.2, 0.2]);
  expect(drawn).toEqual(drawn.map((_, i) => (i < 51 || i > 204 ? 9 : i)));
});
