import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { needsPythonModule, SYSTEM_PYTHON } from '../../e2e/support/needs.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

const SETTINGS = {
  Clip: { plane1Origin: [3, 2, 2], plane1Normal: [1, 2, 3] },
  Isovolume: { variable: 'n', lbound: 0.3, ubound: 0.7 },
  Threshold: { listedVarNames: 'n', lowerBounds: 0.2, upperBounds: 0.9, zonePortions: 0 },
  Reflect: {},
  Transform: {
    ...{ doRotate: true, rotateAxis: [1, -2, 3], rotateAmount: 40, doScale: true, scaleX: 2, scaleZ: 0.5 },
    ...{ doTranslate: true, translateX: 1, translateY: 2, translateZ: 3 },
  },
  Displace: { variable: 'v', factor: 0.1 },
  ThreeSlice: { x: 2.3, y: 1.4, z: 3.1 },
};
// VTK keeps these points in single precision.
const near = (values) => values.map((value) => expect.closeTo(value, 4));

describe.runIf(needsPythonModule('The comparison with VTK filters', 'vtkmodules', 'python3-vtk9'))(
  "against VTK's filters",
  () => {
    let folder: string;
    let rig: Rig;
    let vtk: any;
    beforeAll(() => {
      folder = mkdtempSync(join(tmpdir(), 'farglass-filters-'));
      const path = join(folder, 'mesh.vtu');
      vtk = JSON.parse(
        execFileSync(SYSTEM_PYTHON, [join(import.meta.dirname, 'testing/vtk_answers.py'), path], { encoding: 'utf8' }),
      );
      rig = new Rig(path);
    }, 120_000);
    afterAll(() => rmSync(folder, { recursive: true }));

    test.each(Object.entries(SETTINGS))('%s', async (type, settings) => {
      const spec = { variable: 'z', operators: [operator(type, settings)] };
      expect((await rig.value('Weighted Variable Sum', spec)) / vtk.measures[type].integral).toBeCloseTo(1, 6);
      expect(await rig.value('SpatialExtents', spec)).toEqual(near(vtk.measures[type].bounds));
    });

    test('transformed vectors, Lineout and Resample, value by value', async () => {
      const values = async (variable, type, settings) => [
        ...(await rig.blocks({ variable, operators: [operator(type, settings)] }))[0].fields.get(variable).values,
      ];
      expect(await values('v', 'Transform', SETTINGS.Transform)).toEqual(near(vtk.vectors));
      const line = { point1: [0.25, 0.5, 0.75], point2: [5.5, 4.25, 3.5], samplingOn: true, numberOfSamplePoints: 17 };
      expect(await values('n', 'Lineout', line)).toEqual(near(vtk.line));
      const grid = {
        useExtents: false,
        startX: 0.5,
        endX: 5.5,
        startY: 0.25,
        endY: 4.5,
        startZ: 1,
        endZ: 3.5,
        samplesX: 6,
        samplesY: 5,
        samplesZ: 4,
      };
      expect(await values('n', 'Resample', grid)).toEqual(near(vtk.grid));
    });
  },
);
