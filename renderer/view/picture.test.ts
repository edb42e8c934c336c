import { expect, it } from 'vitest';
import type { Attributes } from '../../shared/definitions/fields.ts';
import type { SurfacePiece } from '../../shared/protocol/geometry.ts';
import { orderFor } from './data/job-pool.ts';
import { prepareSurface } from './geometry/prepare.ts';
import { noticesOf } from './notices.ts';
import { composePicture, paletteOf } from './picture.ts';
import { Memo } from './plots/memo.ts';
import { polyline, square, summaryOf } from './testing/pieces.ts';
import { sceneWith } from './testing/scenes.ts';

/** A Pseudocolor plot of many domains that are all alike. */
function drawn(piece: SurfacePiece, domains: number, attributes: Attributes) {
  const scene = sceneWith([{ type: 'Pseudocolor', variable: 'rho', attributes }]);
  const [plot] = scene.plots;
  const drawing = { dimension: 3 as const, parts: Array(domains).fill(prepareSurface(piece)), summary: summaryOf() };
  const loaded = { plot, drawing, source: scene.sources[0], order: orderFor(scene, plot)!, stale: false };
  const picture = composePicture(scene, scene.views[0], [loaded], 'light', new Memo());
  return { items: picture.layers[0].items!, notices: noticesOf(picture, {}).join() };
}

it('too many tubes get fewer sides, and then become lines, with a notice', () => {
  const line = polyline(
    Array.from({ length: 5001 }, (_, i) => [i, 0, 0]),
    ([x]) => x,
  );
  const outcomes = [1, 100, 200].map((domains) => drawn(line, domains, { lineType: 'Tube' }));
  expect(outcomes.map(({ items }) => items[0].mesh.indices.length / 5000)).toEqual([10 * 6, 4 * 6, 2]);
  expect(outcomes.map(({ notices }) => notices.split('and has ')[1])).toEqual([
    undefined,
    'its tubes with 4 sides',
    'its tubes as lines',
  ]);
});

it('too many solid points become sprites, with a notice', () => {
  const cloud = {
    ...square(99, ([x]) => x),
    primitive: 'points' as const,
    indices: Uint32Array.from({ length: 10_000 }, (_, i) => i),
  };
  const { items, notices } = drawn(cloud, 5, { pointType: 'SphereGeometry' });
  expect([items[0].mesh.primitive, notices]).toEqual([
    'points',
    expect.stringContaining('its points at a size in pixels'),
  ]);
});

it('edges and points drawn over their faces take their own colour', () => {
  const { items } = drawn(
    square(1, ([x]) => x),
    1,
    { renderWireframe: 1, renderPoints: 1, pointColor: [9, 8, 7, 0] },
  );
  expect(items.map(({ mesh, material }) => [mesh.primitive, Boolean(material.scale)])).toEqual([
    ['triangles', true],
    ['lines', false],
    ['points', false],
  ]);
  expect(items[2].material.color).toEqual([9, 8, 7, 255]);
});

it('text contrasts with a chosen background, whatever the theme', () => {
  expect(Math.min(...paletteOf({ backgroundColor: [0, 0, 60, 255] }, 'light').foreground)).toBeGreaterThan(200);
  expect(paletteOf({ backgroundColor: [255, 255, 200, 255] }, 'dark').foreground[0]).toBeLessThan(60);
});
