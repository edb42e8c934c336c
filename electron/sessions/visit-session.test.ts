import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatSession, parseSession } from '../../shared/scene/session-file.ts';
import { readVisitSession } from './visit-session.ts';

const TEXT = readFileSync(join(import.meta.dirname, 'fixtures/two-windows.session'), 'utf8');

const info = (timeSteps: number) => ({
  ...{ format: 'made up', notes: [], timeSteps, times: [], cycles: [], variables: [], expressions: [] },
  meshes: [{ name: 'mesh', spatialDimension: 3 as const, domains: 1 }],
  materials: [{ name: 'mat', mesh: 'mesh', materials: [1, 2].map((number) => ({ number, name: `${number}` })) }],
});

const read = (bytes: Uint8Array | string, steps = 4) =>
  readVisitSession('a.session', Buffer.from(bytes), async (names) =>
    names.map((path) => ({ host: 'localhost', path, info: info(path.includes('*') ? steps : 1) })),
  );

test("VisIt's session becomes a scene, and what it cannot hold is named", async () => {
  const { scene, windows, saveWindow, passedOver } = await read(TEXT);
  const listed = scene.plots.map(({ type, variable, operators, visible }) =>
    [type, variable, ...operators.map((operator) => operator.type), visible].join(' '),
  );
  expect(listed).toEqual([
    'Pseudocolor doubled Isovolume true',
    'Mesh mesh false',
    'Curve operators/Lineout/temp Slice Lineout true',
    'Pseudocolor operators/IntegralCurve/flow IntegralCurve false',
    'FilledBoundary mat false',
  ]);
  expect(passedOver).toMatch(
    /passed over: the Spreadsheet plot of alpha .*; the Mesh plot of mesh .*OnionPeel.*; the Box "frame"\.$/,
  );
  expect(scene.expressions.map(({ definition }) => definition)).toEqual(['2 * <alpha>', '{1 + 0 * temp, 0, 0}']);
  expect(Object.keys(scene.colorTables)).toEqual(['embers']);
  const [wave, , curve, lines, materials] = scene.plots;
  expect(wave).toMatchObject({
    attributes: { colorTableName: 'embers' },
    operators: [{ attributes: { lbound: 0.5 } }],
  });
  expect(wave.legend).toEqual({ position: [0.7, 0.8], yScale: 2, managePosition: false, numTicks: 3 });
  expect(curve.operators[0].attributes).toMatchObject({ normal: [0, 0, 1], originIntercept: 1, project2d: false });
  expect(lines.operators[0].attributes.pointSource).toEqual([0.5, 1, 1]);
  expect(materials.subsets?.materialsOff).toEqual(['2']);
  expect(scene.views).toMatchObject([
    {
      state: 2,
      view3D: { viewNormal: [0, -1, 0], parallelScale: 2 },
      view2D: null,
      annotation: {
        backgroundColor: [0, 0, 64, 255],
        texts: [{ text: 'A wave & its cut', height: 0.05, fontBold: true }],
      },
      rendering: { specularFlag: true, lights: [{ type: 'Object', direction: [1, 0, 0] }] },
    },
    { state: 0, view3D: null, linkTime: false },
  ]);
  expect(windows).toMatchObject([
    { isActive: false, activePlotIds: [wave.id], size: { width: 400, height: 300 } },
    { isActive: true, activePlotIds: [materials.id], sourceId: scene.sources[1].id },
  ]);
  expect(saveWindow).toEqual({ fileName: 'frame', format: 'JPEG', width: 640 });
  expect(parseSession('saved', Buffer.from(formatSession(scene)))).toEqual(scene);
});

test('it reads the same as Windows saves it', async () => {
  expect(await read(Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(await read(TEXT));
});

test('shorter data, a bad value and another kind of file are each named', async () => {
  const shorter = await read(TEXT, 2);
  expect([shorter.scene.views[0].state, shorter.passedOver]).toEqual([1, expect.stringContaining('time step 2')]);
  const damaged = await read(TEXT.replace('>0.5<', '>half<'));
  expect([damaged.scene.plots.length, damaged.passedOver]).toEqual([
    4,
    expect.stringContaining('lbound must be a number'),
  ]);
  await expect(read('<Object name="VisIt"><Object name="GUI"></Object></Object>')).rejects.toThrow(
    'a.session is not a session',
  );
});
