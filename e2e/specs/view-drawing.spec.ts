import { expect, test } from '@playwright/test';
import { polyline, sheet, sphere, square } from '../../renderer/view/testing/pieces.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import type { Piece, SurfacePiece, VolumePiece } from '../../shared/protocol/geometry.ts';
import type { Vec3 } from '../../shared/values.ts';
import { colorAt, colorful, expectColor, like, regionOf, WHITE } from './support/probes.ts';
import { type Exhibit, facing, Studio } from './support/studio.ts';

let studio: Studio;
test.beforeAll(async ({ browser }) => {
  studio = await Studio.open(browser);
});
test.afterAll(() => studio.close());

const [RED, BLUE, BLACK] = [
  [255, 0, 0],
  [0, 0, 255],
  [0, 0, 0],
];
const WHOLE = [0, 1, 0, 1];
const UNIT_WINDOW = { view2D: { windowCoords: WHOLE, viewportCoords: WHOLE, fullFrameActivationMode: 'On' } };

/** VisIt's `hot`: blue, cyan, green, yellow, red. */
const hot = (t: number): number[] =>
  [4 * t - 2, Math.min(4 * t, 4 - 4 * t), 2 - 4 * t].map((part) => 255 * Math.max(0, Math.min(1, part)));
const grey = (t: number): number[] => [255 * t, 255 * t, 255 * t];
const over = (front: number[], alpha: number, back: number[]): number[] =>
  front.map((byte, i) => alpha * byte + (1 - alpha) * back[i]);

const flat = (pieces: Piece[], attributes: Attributes = {}, type = 'Pseudocolor'): Exhibit => ({
  type,
  pieces,
  attributes,
  summary: { spatialDimension: 2 },
});

test('nodal values pass through the table, not between the colours of the corners', async () => {
  const picture = await studio.draw([flat([square(1, ([x]) => x)])], UNIT_WINDOW);
  for (const x of [0.1025, 0.2525, 0.5025, 0.6525, 0.9025]) expectColor(picture, x, 0.5, hot(x), 6);
});

test('scales, limits and opacities follow their formulas', async () => {
  const cases: [Attributes, (x: number) => number, (x: number) => number[]][] = [
    [{ scaling: 'Log' }, (x) => 10 ** (6 * x - 3), grey],
    [{ scaling: 'Log', minFlag: true, min: 0.01 }, (x) => x, (x) => grey(1 + Math.log10(x) / 2)],
    [{ scaling: 'Skew', skewFactor: 10 }, (x) => x, (x) => grey((10 ** x - 1) / 9)],
    [{ invertColorTable: true }, (x) => x, (x) => grey(1 - x)],
    [{}, () => 7, () => BLACK],
    [{ colorTableName: 'teal' }, (x) => x, () => [0, 128, 128]],
    [
      { minFlag: true, min: 0.3, maxFlag: true, max: 0.7, useAboveMaxColor: true, aboveMaxColor: RED },
      (x) => x,
      (x) => (x > 0.7 ? RED : grey(Math.max(0, (x - 0.3) / 0.4))),
    ],
    [{ opacityType: 'Constant', opacity: 0.25 }, (x) => x, (x) => over(grey(x), 0.25, WHITE)],
    [{ opacityType: 'Ramp', opacity: 0.8 }, (x) => x, (x) => over(grey(x), 0.8 * x, WHITE)],
  ];
  for (const [attributes, value, wanted] of cases) {
    const picture = await studio.draw(
      [flat([square(50, ([x]) => value(x))], { colorTableName: 'gray', ...attributes })],
      UNIT_WINDOW,
    );
    for (const x of [0.2025, 0.5025, 0.8025]) expectColor(picture, x, 0.5, wanted(x));
  }
});

test('opacity can follow a second variable', async () => {
  const piece = { ...square(1, () => 0), extras: { opacity: square(1, ([, y]) => 5 + y).scalars! } };
  const picture = await studio.draw([flat([piece], { opacityType: 'VariableRange' })], UNIT_WINDOW);
  for (const y of [0.2025, 0.7025]) expectColor(picture, 0.5, y, over(BLUE, y, WHITE));
});

test('settings that do not suit the data fail with their cause', async () => {
  const pieces = [square(1, ([x]) => x)];
  await expect(studio.draw([flat(pieces, { scaling: 'Log' })])).rejects.toThrow('A log scale needs positive limits');
  await expect(studio.draw([flat(pieces, { colorTableName: 'nope' })])).rejects.toThrow('no colour table "nope"');
});

test('zonal values are flat on their own cell, and NaN is grey', async () => {
  const value = (i: number, j: number): number =>
    ({ '2,5': Number.NaN, '3,1': Infinity })[`${i},${j}`] ?? ((i + j) % 2) * 0.5 + j / 14;
  const values = Float32Array.from({ length: 128 }, (_, n) => value((n >> 1) % 8, n >> 4));
  const picture = await studio.draw([flat([{ ...square(8), scalars: { centering: 'zone', values } }])], UNIT_WINDOW);
  for (let cell = 0; cell < 64; cell++) {
    const [i, j] = [cell % 8, cell >> 3];
    const wanted = Number.isNaN(value(i, j)) ? grey(0.6) : hot(Math.min(1, value(i, j)));
    for (const [x, y] of [
      [0.1, 0.85],
      [0.9, 0.15],
    ])
      expectColor(picture, (i + x) / 8, (j + y) / 8, wanted, 5);
  }
});

test('a narrow range of huge values, far from the origin, keeps its detail', async () => {
  const ramp = square(1, ([x]) => x);
  const piece: SurfacePiece = {
    ...ramp,
    origin: [1e10, -3e9, 0],
    scalars: { ...ramp.scalars!, offset: 1e60, scale: 1e51 },
  };
  const exhibit = { type: 'Pseudocolor', pieces: [piece], attributes: { colorTableName: 'gray', lightingFlag: false } };
  const picture = await studio.draw([exhibit], facing([0, 0, 1], [1e10 + 0.5, -3e9 + 0.5, 0], 1));
  expect(regionOf(picture, (red) => red < 250)).toMatchObject({ left: 0.25, bottom: 0.25, top: 0.75 });
  for (const x of [0.3025, 0.6025]) expectColor(picture, x, 0.5, grey(2 * x - 0.5));
});

test("the camera has VisIt's meaning, at any scale and zoom", async () => {
  for (const [unit, imageZoom] of [
    [1, 1],
    [1e22, 3000],
    [1e-12, 2],
  ]) {
    // Seen from +x with z up, y points right. The marker is nearer than the focus, so it is magnified.
    const [right, up, nearer] = [0.2 / imageZoom, -0.3 / imageZoom, 0.5];
    const side = 0.1 / imageZoom;
    const marker = sheet(
      1,
      1,
      (u, v) => [0, (u - 0.5) * side * unit, (v - 0.5) * side * unit],
      () => 0,
    );
    marker.origin = [(1 + nearer) * unit, (2 + right) * unit, (3 + up) * unit];
    const imagePan = [0.1 / imageZoom, 0.05 / imageZoom];
    const camera = {
      viewUp: [0.3, 0, 2],
      viewAngle: 40,
      perspective: true,
      imageZoom,
      imagePan,
      nearPlane: -unit,
      farPlane: unit,
    };
    const picture = await studio.draw(
      [{ type: 'Pseudocolor', pieces: [marker] }],
      facing([5, 0, 0], [unit, 2 * unit, 3 * unit], unit, camera),
      300,
      200,
    );
    const distance = 1 / Math.tan((20 * Math.PI) / 180);
    const magnified = distance / (distance - nearer);
    const { left, right: far, bottom, top } = regionOf(picture, colorful);
    expect((left + far) / 2).toBeCloseTo((1 + imageZoom * ((right * magnified) / 1.5 + 2 * imagePan[0])) / 2, 2);
    expect((bottom + top) / 2).toBeCloseTo((1 + imageZoom * (up * magnified + 2 * imagePan[1])) / 2, 2);
  }
});

test('a face that looks at the camera keeps its colour, and a sphere is smooth', async () => {
  const exhibit = {
    type: 'Pseudocolor',
    pieces: [sphere(1, () => 0.5, 12)],
    attributes: { colorTableName: 'gray', minFlag: true, maxFlag: true },
  };
  const picture = await studio.draw([exhibit], facing([0.3, 1, 0], [0, 0, 0], 1, { viewUp: [0, 0, 1] }));
  expectColor(picture, 0.5, 0.5, grey(0.5), 5);
  const row = Array.from({ length: 150 }, (_, i) => colorAt(picture, (25 + i) / 200, 0.45)[0]);
  expect(row[75] - row[149]).toBeGreaterThan(15);
  expect(Math.max(...row.slice(1).map((byte, i) => Math.abs(byte - row[i])))).toBeLessThanOrEqual(2);
});

test('twenty translucent shells round an opaque body blend in order, from both sides and in any order of plots', async () => {
  const radii = Array.from({ length: 20 }, (_, i) => 0.24 + 0.04 * i);
  const shells = (odd: number): Exhibit => ({
    type: 'Pseudocolor',
    pieces: radii.flatMap((radius, i) => (i % 2 === odd ? [sphere(radius, () => i / 19, 10)] : [])),
    attributes: { opacityType: 'Constant', opacity: 0.1, lightingFlag: false, minFlag: true, maxFlag: true },
  });
  const body = {
    type: 'Pseudocolor',
    pieces: [sphere(0.15, () => 0, 8)],
    attributes: { colorTableName: 'gray', lightingFlag: false },
  };
  const through = (order: number[], back: number[]): number[] =>
    order.reduce((behind, i) => over(hot(i / 19), 0.1, behind), back);
  const outwards = [...radii.keys()];
  for (const side of [1, -1]) {
    const exhibits = side > 0 ? [shells(0), body, shells(1)] : [shells(1), shells(0), body];
    const picture = await studio.draw(exhibits, facing([side, 0, 0], [0, 0, 0], 1), 100);
    expectColor(picture, 0.51, 0.51, through(outwards, BLACK));
    expectColor(picture, 0.505, 0.595, through([...outwards.toReversed(), ...outwards], WHITE));
  }
});

test('a volume has the opacity of its depth, and blends with a surface inside it', async () => {
  const values = Float32Array.from({ length: 8 ** 3 }, (_, i) => (i % 8 < 2 ? Number.NaN : 1));
  const cube: VolumePiece = { kind: 'volume', dimensions: [8, 8, 8], bounds: [0, 1, 0, 1, 0, 1], values };
  const fog = {
    type: 'Volume',
    pieces: [cube],
    attributes: { freeformOpacity: Array(256).fill(51), rendererType: 'Composite', lightingFlag: false },
  };
  const pane = sheet(
    1,
    1,
    (u, v) => [u, v / 2, 0.75],
    () => 1,
  );
  const glass = {
    type: 'Pseudocolor',
    pieces: [pane],
    attributes: { minFlag: true, opacityType: 'Constant', opacity: 0.5, lightingFlag: false },
  };
  const picture = await studio.draw([fog, glass], facing([0, 0, 1], [0.5, 0.5, 0.5], 0.5), 60);
  const opacityOf = (depth: number): number => 1 - 0.8 ** ((10 * depth) / Math.sqrt(3));
  expectColor(picture, 0.6, 0.75, over(BLUE, opacityOf(1), WHITE));
  expectColor(picture, 0.6, 0.25, over(BLUE, opacityOf(0.25), over(RED, 0.5, over(BLUE, opacityOf(0.75), WHITE))));
  expectColor(picture, 0.1, 0.75, WHITE);
});

test('mesh lines are whole on their faces, and hidden behind them', async () => {
  const slope = (u: number, v: number): Vec3 => [u, v, u + v];
  const edges = [0.2, 0.4, 0.6, 0.8].map((v) =>
    polyline(Array.from({ length: 21 }, (_, i) => slope(i / 20, v + 0.0025))),
  );
  const behind = polyline([
    [0.5, 0, -1],
    [0.5, 1, -1],
  ]);
  const pieces = [{ ...sheet(20, 20, slope), backdrop: true }, ...edges, behind];
  const draw = (opaqueMode: string) =>
    studio.draw(
      [{ type: 'Mesh', pieces, attributes: { opaqueMode, meshColorSource: 'MeshCustom', meshColor: RED } }],
      facing([0, 0, 1], [0.5, 0.5, 0.5], 0.5),
    );
  expect(regionOf(await draw('Auto'), like(RED)).count).toBe(4 * 200);
  expect(regionOf(await draw('Off'), colorful)).toMatchObject({ bottom: 0, top: 1 });
});

test("an arrow has VisIt's length and anchor", async () => {
  const pieces: Piece[] = [
    { kind: 'glyphs', origin: [0, 0, 0], positions: Float32Array.of(0.5, 0.5, 0), vectors: Float32Array.of(2, 0, 0) },
  ];
  const summary = {
    spatialDimension: 2 as const,
    originalBounds: [0, 3, 0, 4, 0, 0] as any,
    originalRange: [0, 4] as any,
  };
  const cases: [Attributes, number, number][] = [
    [{ scale: 0.8 }, 0.5, 0.5 + (0.8 * 0.2 * 5 * 2) / 4],
    [{ scale: 0.3, scaleByMagnitude: false, vectorOrigin: 'Head' }, 0.2, 0.5],
    [{ scale: 0.25, autoScale: false, vectorOrigin: 'Middle' }, 0.25, 0.75],
  ];
  for (const [attributes, from, to] of cases) {
    const picture = await studio.draw(
      [{ type: 'Vector', pieces, summary, attributes: { lineStem: 'Cylinder', ...attributes } }],
      UNIT_WINDOW,
    );
    const { left, right } = regionOf(picture, colorful);
    expect(Math.max(Math.abs(left - from), Math.abs(right - to))).toBeLessThan(0.011);
  }
});

test('tubes and points have the size asked for', async () => {
  const line = polyline(
    [
      [0.1, 0.5, 0],
      [0.9, 0.5, 0],
    ],
    () => 0,
  );
  const tube = await studio.draw(
    [flat([line], { lineType: 'Tube', tubeRadiusBBox: 0.125, tubeResolution: 40 })],
    UNIT_WINDOW,
  );
  expect(regionOf(tube, like(BLUE))).toMatchObject({ left: 0.1, right: 0.9, bottom: 0.4, top: 0.6 });
  const points: SurfacePiece = { ...line, primitive: 'points' };
  const boxes = await studio.draw([flat([points], { pointType: 'Box', pointSize: 0.1 })], UNIT_WINDOW);
  expect(regionOf(boxes, like(BLUE)).count).toBe(2 * 20 * 20);
  const dots = await studio.draw([flat([points], { pointSizePixels: 10 })], UNIT_WINDOW, 500);
  expect(regionOf(dots, like(BLUE)).count).toBe(2 * 10 * 10);
});

test('each set takes its own colour', async () => {
  const piece: SurfacePiece = {
    ...square(2),
    scalars: { centering: 'zone', values: Float32Array.of(0, 0, 1, 1, 2, 2, 31, 31) },
  };
  const picture = await studio.draw(
    [flat([piece], { multiColor: { colors: [{ color: [9, 99, 199, 255] }] } }, 'Subset')],
    UNIT_WINDOW,
  );
  expectColor(picture, 0.25, 0.25, [9, 99, 199], 0);
  expectColor(picture, 0.75, 0.25, [0, 255, 0], 0);
  expectColor(picture, 0.25, 0.75, BLUE, 0);
  expectColor(picture, 0.75, 0.75, [0, 255, 0], 0);
});

test('a power law is straight on log axes, and bars are as tall as their counts', async () => {
  const x = Float64Array.from({ length: 41 }, (_, i) => 10 ** (i / 20));
  const chart = (type: string, piece: Piece, attributes: Attributes, viewCurve: Attributes) =>
    studio.draw([{ type, pieces: [piece], attributes, summary: { spatialDimension: 1 } }], {
      viewCurve: { viewportCoords: WHOLE, ...viewCurve },
    });
  const logs = { domainCoords: [1, 100], rangeCoords: [1, 1e6], domainScale: 'LOG', rangeScale: 'LOG' };
  const curve = await chart(
    'Curve',
    { kind: 'curve', x, y: x.map((one) => one ** 3) },
    { curveColorSource: 'Custom', curveColor: RED, lineWidth: 7 },
    logs,
  );
  for (const t of [0.2, 0.5, 0.8]) expectColor(curve, t, t, RED);
  const counts: Piece = { kind: 'curve', x: Float64Array.of(0, 1, 2), y: Float64Array.of(2, 8) };
  const bars = await chart('Histogram', counts, { color: BLUE }, { domainCoords: [0, 2], rangeCoords: [0, 10] });
  for (const [at, top] of [
    [0.25, 0.2],
    [0.75, 0.8],
  ]) {
    expectColor(bars, at, top - 0.02, BLUE);
    expectColor(bars, at, top + 0.02, WHITE);
  }
});

test('an image larger than one tile has no seams', async () => {
  const picture = await studio.draw(
    [flat([square(1, ([x, y]) => x + y)], { colorTableName: 'gray' })],
    UNIT_WINDOW,
    4500,
    16,
  );
  for (let x = 0.5; x < 4500; x += 7) expectColor(picture, x / 4500, 3.5 / 16, grey((x / 4500 + 3.5 / 16) / 2), 2);
  const tall = await studio.draw([flat([square(1, ([, y]) => y)], { colorTableName: 'gray' })], UNIT_WINDOW, 16, 2500);
  for (const y of [0.1, 0.499, 0.501, 0.9]) expectColor(tall, 0.5, y, grey(y), 2);
});

test('annotations are in a saved image, and each can be switched off', async () => {
  const exhibits = [{ type: 'Pseudocolor', pieces: [sphere(1, ([x]) => x, 6)] }];
  const camera = facing([1, 1, 1], [0, 0, 0], 3.5);
  const ink = async (annotation: Attributes) =>
    regionOf(await studio.draw(exhibits, { ...camera, annotation }, 480), (...color) => !like(WHITE, 10)(...color))
      .count;
  const all = await ink({});
  const without = [
    { legendInfoFlag: false },
    { timeInfoFlag: false },
    ...['visible', 'triadFlag', 'bboxFlag'].map((name) => ({ axes3D: { [name]: false } })),
  ];
  for (const annotation of without)
    expect(await ink(annotation as Attributes), JSON.stringify(annotation)).toBeLessThan(all - 30);
  const texts = [
    { text: 'T $time', position: [0.6, 0.8], height: 0.1, useForegroundForTextColor: false, textColor: [255, 0, 255] },
  ];
  const dark = await studio.draw(
    exhibits,
    { ...camera, annotation: { backgroundColor: [10, 20, 30, 255], texts } },
    480,
  );
  expectColor(dark, 0.99, 0.01, [10, 20, 30], 0);
  const text = regionOf(dark, like([255, 0, 255]));
  expect(text.left).toBeCloseTo(0.6, 1);
  expect(text.bottom).toBeCloseTo(0.8, 1);
  expect(text.right).toBeLessThan(0.8);
});
