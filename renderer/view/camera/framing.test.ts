import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Bounds, Vec3 } from '../../../shared/values.ts';
import { add } from '../../../shared/vectors.ts';
import { cornersOf, distance, type Vec2 } from '../math.ts';
import { annotationOf, type Picture, paletteOf } from '../picture.ts';
import { type Cameras, frame, type Move, moved, rayThrough, type SpatialFraming, toScreen } from './framing.ts';

const FITTED: Cameras = { view3D: null, view2D: null, viewCurve: null };
const SIZE = { width: 700, height: 450 };
const CUBE: Bounds = [-1, 1, -1, 1, -1, 1];

function framed(dimension: 2 | 3, bounds: Bounds, cameras: Partial<Cameras> = {}): SpatialFraming {
  const picture: Picture = {
    dimension,
    bounds,
    layers: [],
    annotation: annotationOf({}),
    palette: paletteOf({}, 'light'),
    failures: {},
  };
  return frame(picture, { ...FITTED, ...cameras }, SIZE) as SpatialFraming;
}
const after = (framing: SpatialFraming, move: Move) => framed(framing.dimension, CUBE, moved(framing, move));

it('a flat picture keeps clear of a legend that is placed at the left', () => {
  const leftEdge = (x: number): number => {
    const legend = { entries: [], settings: { managePosition: false, position: [x, 0.75] } };
    const picture = { dimension: 2, bounds: CUBE, layers: [{ legend, loaded: { drawing: { parts: [] } } }] };
    return frame({ ...picture, annotation: annotationOf({}) } as unknown as Picture, FITTED, SIZE).area.x / SIZE.width;
  };
  expect(leftEdge(0.05)).toBe(0.2);
  expect(leftEdge(0.85)).toBeLessThan(0.15);
});

it('a fitted camera shows all of any box, flat or tiny or far away, and fills the room', () => {
  const sides = fc.tuple(fc.nat(50), fc.integer({ min: 1, max: 50 }), fc.nat(50));
  fc.assert(
    fc.property(
      fc.constantFrom<2 | 3>(2, 3),
      sides,
      fc.integer({ min: -15, max: 25 }),
      fc.constantFrom(0, 1e7),
      (dimension, lengths, power, away) => {
        const bounds = lengths.flatMap((side) => [away * 10 ** power, (away + side) * 10 ** power]) as Bounds;
        const framing = framed(dimension, bounds);
        const { x, y, width, height } = framing.area;
        const offsets = cornersOf(bounds).flatMap((corner) => {
          const [across, down] = toScreen(framing, corner)!;
          return [(across - x) / width, (down - y) / height].map((share) => Math.abs(share - 0.5));
        });
        expect(Math.max(...offsets)).toBeCloseTo(0.5, 3);
      },
    ),
    { seed: 3 },
  );
});

it.each([2, 3] as const)('in %iD, zooming keeps the point under the pointer and panning follows it', (dimension) => {
  const start = framed(dimension, CUBE);
  const point: Vec3 = [0.3, -0.6, 0];
  const about = toScreen(start, point)!;
  const zoomed = after(start, { zoom: { factor: 3, about } });
  expect(distance(toScreen(zoomed, point)!, about)).toBeLessThan(1e-6);
  expect(distance(toScreen(zoomed, [0, 0, 0])!, about)).toBeCloseTo(
    3 * distance(toScreen(start, [0, 0, 0])!, about),
    6,
  );
  expect(distance(toScreen(after(zoomed, { shift: [20, -7] }), point)!, [about[0] + 20, about[1] - 7])).toBeLessThan(
    1e-6,
  );
  const ray = rayThrough(zoomed, [100, 300]);
  expect(distance(toScreen(zoomed, add(ray.origin, ray.direction, 1))!, [100, 300])).toBeLessThan(1e-6);
});

it('2D keeps circles round, but stretches a very thin strip', () => {
  const aspect = (bounds: Bounds) => {
    const [a, b] = [
      [0, 0, 0],
      [1, 1, 0],
    ].map((point) => toScreen(framed(2, bounds), point as Vec3)) as Vec2[];
    return (b[0] - a[0]) / (a[1] - b[1]);
  };
  expect(aspect([0, 50, 0, 1, 0, 0])).toBeCloseTo(1, 9);
  expect(aspect([0, 500, 0, 1, 0, 0])).toBeLessThan(0.01);
});

it('dragging right turns the near side to the right, about the centre of rotation', () => {
  const centre: Vec3 = [1, 0.5, 0];
  const start = framed(3, CUBE, {
    view3D: { viewNormal: [0, 0, 1], viewUp: [0, 1, 0], centerOfRotationSet: true, centerOfRotation: centre },
  });
  const turned = after(start, { turn: [0, Math.PI / 2, 0] });
  expect((turned.view as any).viewNormal).toEqual([-1, 0, 0].map((part) => expect.closeTo(part, 9)));
  expect(distance(toScreen(turned, centre)!, toScreen(start, centre)!)).toBeLessThan(1e-6);
});
