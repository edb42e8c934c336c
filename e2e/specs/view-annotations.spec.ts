import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { PNG } from 'pngjs';
import { sheet, square } from '../../renderer/view/testing/pieces.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { scratchFolder } from '../support/cli.ts';
import { colorAt, colorful, expectColor, like, regionOf, WHITE } from './support/probes.ts';
import { BARE, type Exhibit, facing, Studio } from './support/studio.ts';

let studio: Studio;
test.beforeAll(async ({ browser }) => {
  studio = await Studio.open(browser);
});
test.afterAll(() => studio.close());

const [RED, GREEN, BLUE, MAGENTA] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 0, 255],
];
const stroke = (color: number[]) => ({ useForegroundForLineColor: false, color });
const ink = (textColor: number[]) => ({ useForegroundForTextColor: false, textColor });

/** The unit square at z = 0, in the grey 200. */
const plate = (more: Partial<Exhibit> = {}): Exhibit => ({
  type: 'Subset',
  pieces: [square(1, () => 0)],
  attributes: { colorType: 'ColorBySingleColor', singleColor: [200, 200, 200] },
  ...more,
});
/** x and y from -0.5 to 1.5. */
const FRONT = facing([0, 0, 1], [0.5, 0.5, 0], 1);

function expectExtent(picture: PNG, isIt: Parameters<typeof regionOf>[1], wanted: (number | null)[], pixels = 1.5) {
  const { left, right, bottom, top } = regionOf(picture, isIt);
  const found = [left, right, bottom, top];
  const gaps = wanted.map((edge, i) => (edge === null ? 0 : Math.abs(edge - found[i]) * picture.width));
  expect(Math.max(...gaps), `${found}, not ${wanted}`).toBeLessThanOrEqual(pixels);
}

test('a time slider, an arrow and an image lie where their fields say', async () => {
  const file = new PNG({ width: 20, height: 10 });
  for (let i = 0; i < 200; i++) file.data.set([...(i % 20 < 5 ? [1, 2, 3] : MAGENTA), 255], 4 * i);
  const image = join(scratchFolder(), 'logo.png');
  writeFileSync(image, PNG.sync.write(file));
  const bar = { position: [0.1, 0.7], width: 0.8, height: 0.2, rounded: false, shaded: false, text: '' };
  const annotation = {
    ...BARE,
    timeSliders: [{ ...bar, startColor: RED, endColor: GREEN }],
    lines2D: [
      { position: [0.1, 0.1], position2: [0.6, 0.1], width: 9, ...stroke(BLUE) },
      { position: [0, 0], position2: [1, 1], ...stroke(BLUE), visible: false },
    ],
    images: [{ image, position: [0.7, 0.05], useTransparencyColor: true, transparencyColor: [1, 2, 3] }],
  };
  const picture = await studio.draw([plate({ timeSteps: 5 })], { ...FRONT, annotation, state: 1 }, 480);
  expectExtent(picture, like(RED), [0.1, 0.3, 0.8, 0.9]);
  expectExtent(picture, like(GREEN), [0.3, 0.9, 0.8, 0.9]);
  expectExtent(picture, like(BLUE), [0.1, 0.6, 0.1 - 5 / 480, 0.1 + 5 / 480], 0.5);
  expect(regionOf(picture, like(MAGENTA, 0)).count).toBe(150);
  expectExtent(picture, like(MAGENTA), [0.7 + 5 / 480, 0.7 + 20 / 480, 0.05, 0.05 + 10 / 480], 0.1);
  expect(regionOf(picture, like([1, 2, 3])).count).toBe(0);

  const tiled = { ...BARE, backgroundMode: 'Image', backgroundImage: image, imageRepeatX: 2 };
  const wall = await studio.draw([plate()], { ...FRONT, annotation: tiled });
  expect([0.05, 0.3, 0.55, 0.8].map((x) => colorAt(wall, x, 0.1))).toEqual([[1, 2, 3], MAGENTA, [1, 2, 3], MAGENTA]);
});

test('3D lines and texts have their size in the data, and plots hide them', async () => {
  const behind = { point1: [0.5, 0.2, -1], point2: [1.3, 0.2, -1], lineType: 'TUBE', tubeRadius: 0.05 };
  const head = { point1: [-0.3, 0.2, 1], point2: [-0.3, 0.8, 1], arrow2: true, arrow2Radius: 0.1, arrow2Height: 0.4 };
  const letter = { text: 'H', heightMode: 'Fixed', fixedHeight: 0.4 };
  const annotation = {
    ...BARE,
    lines3D: [
      { ...behind, tubeQuality: 'HIGH', ...stroke(RED) },
      { ...head, ...stroke(BLUE) },
    ],
    texts3D: [
      { ...letter, position: [0.8, 0.5, -0.1], ...ink(GREEN) },
      { ...letter, position: [0.6, 1.1, 0], rotations: [0, 0, 90], ...ink(MAGENTA) },
    ],
  };
  const picture = await studio.draw([plate()], { ...FRONT, annotation });
  expectExtent(picture, (r, g, b) => r > g + 40 && r > b + 40, [0.75, 0.9, 0.325, 0.375]);
  expectExtent(picture, (r, g, b) => b > r + 40 && b > g + 40, [0.05, 0.15, 0.35, 0.75], 2);
  expectExtent(picture, like(GREEN, 127), [0.75, null, 0.5, 0.7]);
  expectExtent(picture, like(MAGENTA, 90), [0.35, 0.55, null, null]);

  const texts3D = [{ ...letter, position: [0.5, 0.5, 0], preserveOrientation: true, ...ink(GREEN) }];
  const above = facing([0, 1, 0], [0.5, 0.5, 0], 1, { viewUp: [0, 0, -1] });
  expectExtent(await studio.draw([plate()], { ...above, annotation: { ...BARE, texts3D } }), like(GREEN, 127), [
    null,
    null,
    0.5,
    0.7,
  ]);
});

test('a legend takes its place, size, box and ticks', async () => {
  const draw = (legend: Attributes) => {
    const attributes = { colorTableName: 'hot', minFlag: true, min: 0, maxFlag: true, max: 10 };
    const bare = { managePosition: false, position: [0.2, 0.9], drawTitle: false, drawMinMax: false, ...legend };
    const exhibit = { type: 'Pseudocolor', pieces: [square(1, ([x]) => x)], attributes, legend: bare };
    const away = facing([0, 0, 1], [9, 9, 0], 1);
    return studio.draw([exhibit], { ...away, annotation: { ...BARE, legendInfoFlag: true } }, 480);
  };
  const upright = await draw({ xScale: 2, yScale: 2, drawLabels: 'None' });
  expectExtent(upright, colorful, [0.2, 0.2 + 0.08, 0.9 - 0.52, 0.9]);
  expectColor(upright, 0.24, 0.9 - 0.26, GREEN, 12);

  const ticks = { controlTicks: false, suppliedValues: [2.5, 11], suppliedLabels: ['H', 'H'], drawLabels: 'Labels' };
  const box = { drawBoundingBox: true, boundingBoxColor: [0, 0, 0, 51] };
  const level = await draw({
    orientation: 'HorizontalBottom',
    xScale: 2,
    fontHeight: 0.05,
    ...ticks,
    ...box,
    ...ink(MAGENTA),
  });
  expectColor(level, 0.2 + 0.52 * 0.75, 0.88, [255, 255, 0], 12);
  expectColor(level, 0.6, 0.83, [204, 204, 204]);
  const label = regionOf(level, like(MAGENTA));
  expect((label.left + label.right) / 2).toBeCloseTo(0.2 + 0.52 * 0.25, 2);
  expect(label.top).toBeLessThan(0.86);
  expect(label.top - label.bottom).toBeCloseTo(0.05 * 0.73, 2);
});

test("lights, highlights and depth cueing follow their formulas, and don't outlast their view", async () => {
  const grey = async (rendering: Attributes, camera = FRONT) =>
    colorAt(await studio.draw([plate()], { ...camera, rendering }, 16), 0.5, 0.5);
  const own = await grey({});
  const slanted = { direction: [Math.sqrt(3), 0, -1] };
  // Turned by 60 degrees, so that the plate takes half of a headlight.
  const turned = facing([Math.sqrt(3), 0, 1], [0.5, 0.5, 0], 1);
  const cases: [Attributes, number[], typeof FRONT?][] = [
    [{ lights: [{ ...slanted, color: [255, 0, 255] }] }, [100, 0, 100]],
    [{ lights: [{}] }, [100, 100, 100], turned],
    [{ lights: [{ type: 'Object', brightness: 0.8 }] }, [160, 160, 160], turned],
    [{ lights: [{ enabledFlag: false }, { type: 'Ambient', brightness: 0.25 }] }, [50, 50, 50]],
    [
      { lights: [slanted], specularFlag: true, specularCoeff: 0.8, specularPower: 2, specularColor: RED },
      [100 + 255 * 0.8 * 0.5 ** 2, 100, 100],
    ],
  ];
  for (const [rendering, wanted, camera] of cases)
    expect(await grey(rendering, camera), JSON.stringify(rendering)).toEqual(
      wanted.map((byte) => expect.closeTo(byte, -0.5)),
    );
  expect(await grey({})).toEqual(own);

  const black = { type: 'Pseudocolor', attributes: { colorTableName: 'gray', lightingFlag: false } };
  const ramp = {
    ...black,
    pieces: [
      sheet(
        1,
        1,
        (u, v) => [u, v, -u],
        () => 0,
      ),
    ],
  };
  const byHand = { depthCueingAutomatic: false, startCuePoint: [0, 0, 0], endCuePoint: [0, 2, 0] };
  const faded = await studio.draw([ramp], { ...FRONT, rendering: { doDepthCueing: true } });
  for (const u of [0.205, 0.805])
    expectColor(
      faded,
      0.25 + u / 2,
      0.5,
      WHITE.map((byte) => byte * u),
    );
  const upwards = await studio.draw([ramp], { ...FRONT, rendering: { doDepthCueing: true, ...byHand } });
  expectColor(
    upwards,
    0.5,
    0.25 + 0.805 / 2,
    WHITE.map((byte) => (byte * 0.805) / 2),
  );
  const wires = await studio.draw([ramp], { ...FRONT, rendering: { geometryRepresentation: 'Wireframe' } });
  expectColor(wires, 0.4, 0.6, WHITE, 0);
  expectExtent(wires, like([0, 0, 0], 200), [0.25, 0.75, 0.25, 0.75]);
});

test('axes take minor ticks, a placed box and a triad of one colour', async () => {
  const tickMarks = { majorMinimum: 0, majorMaximum: 1, majorSpacing: 0.5, minorSpacing: 0.1 };
  const axes2D = { autoSetTicks: false, tickAxes: 'Bottom', xAxis: { tickMarks } };
  const view2D = { windowCoords: [0, 1, 0, 1], viewportCoords: [0.25, 0.75, 0.25, 0.75] };
  const flat = await studio.draw(
    [plate({ summary: { spatialDimension: 2 } })],
    { view2D, annotation: { ...BARE, axes2D } },
    480,
  );
  const ticksAt = (below: number) =>
    Array.from({ length: 480 }, (_, x) => x).filter(
      (x) => x > 115 && colorAt(flat, (x + 0.5) / 480, 0.25 - below / 480)[0] < 200,
    );
  expect(ticksAt(2.5)).toEqual(Array.from({ length: 11 }, (_, i) => 120 + 24 * i));
  expect(ticksAt(4.5)).toEqual([120, 240, 360]);

  const box = { setBBoxLocation: true, bboxLocation: [0.2, 0.6, 0.4, 0.8, -1, 1], lineWidth: 4 };
  const axes3D = { visible: false, ...box, triadSetManually: true, triadColor: GREEN, triadLineWidth: 5 };
  const boxed = await studio.draw([plate()], { ...FRONT, annotation: { ...BARE, axes3D, foregroundColor: RED } });
  expectExtent(boxed, like(RED), [0.35, 0.55, 0.45, 0.65]);
  expect(regionOf(boxed, like(GREEN)).count).toBeGreaterThan(15);
});
