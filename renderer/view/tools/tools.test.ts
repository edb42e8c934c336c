import { expect, it } from 'vitest';
import { defaultsOf } from '../../../shared/definitions/fields.ts';
import { Slice } from '../../../shared/definitions/operators/slice.ts';
import type { Bounds } from '../../../shared/values.ts';
import { prepareSurface } from '../geometry/prepare.ts';
import { sphere } from '../testing/pieces.ts';
import { closestAlong, hitTriangles } from './pick.ts';
import { widgetOf } from './widgets.ts';

const BOUNDS: Bounds = [0, 4, 0, 4, 0, 4];

it('a ray hits the near side of a sphere far from the origin, and nothing behind its start', () => {
  const ball = prepareSurface({ ...sphere(1, undefined, 64), origin: [1e9, 0, 0] });
  const from = (x: number, y: number) => hitTriangles(ball, { origin: [1e9 + x, y, 0], direction: [-1, 0, 0] }, false);
  expect(from(5, 0.6)![0] - 1e9).toBeCloseTo(0.8, 2);
  expect(from(0, 0.6)![0] - 1e9).toBeCloseTo(-0.8, 2);
  expect([from(5, 1.1), from(-2, 0)]).toEqual([undefined, undefined]);
});

it('a handle slides to the point of its line that is nearest the ray', () => {
  expect(closestAlong([1, 0, 0], [2, 0, 2], { origin: [4, 9, 50], direction: [0, 0, -1] })).toBeCloseTo(1.5, 12);
});

it("a slice's handles lie on its plane, and move or tilt it", () => {
  const { handles } = widgetOf('Slice', { ...defaultsOf(Slice.fields), project2d: false, originIntercept: 3 }, BOUNDS);
  expect(handles[0].at).toEqual([2, 3, 2]);
  expect(handles[0].moved([2, 1, 2])).toEqual({ originType: 'Point', originPoint: [2, 1, 2] });
  expect(handles[1].moved([9, 3, 2])).toMatchObject({
    originPoint: [2, 3, 2],
    axisType: 'Arbitrary',
    normal: [1, 0, 0],
  });
});

it('a box moves whole, and a face stops at the one opposite', () => {
  const box = { minx: 0, maxx: 2, miny: 0, maxy: 2, minz: 0, maxz: 2 };
  const [whole, , high] = widgetOf('Box', box, BOUNDS).handles;
  expect(whole.moved([2, 1, 1])).toEqual({ ...box, minx: 1, maxx: 3 });
  expect(high.moved([-5, 1, 1])).toEqual({ ...box, maxx: 0 });
});

it('one seed of a list moves alone', () => {
  const { handles } = widgetOf('IntegralCurve', { sourceType: 'PointList', pointList: [0, 0, 0, 1, 1, 1] }, BOUNDS);
  expect(handles[1].moved([7, 8, 9])).toEqual({ pointList: [0, 0, 0, 7, 8, 9] });
});
