import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { needsPythonModule, SYSTEM_PYTHON } from '../../e2e/support/needs.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

const folder = mkdtempSync(join(tmpdir(), 'formats-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** A box of 1 by 2 by 3, which three members share as slabs or domains. */
const rigOf = (options = {}) =>
  new Rig(
    box({
      zones: [2, 2, 12],
      bounds: [0, 1, 0, 2, 0, 3],
      nodal: { 'the f': (x, y, z) => x + y + z, v: (x, y, z) => [z, y, x] },
      zonal: { g: (_x, _y, z) => z },
      ...options,
    }),
    { members: 3, slabNodes: 40 },
  );

let count = 0;
async function exported(format, { rig = rigOf(), variable = 'the f', operators = [], ...request }: any = {}) {
  const [pipeline, path] = [rig.pipeline({ variable, operators }), join(folder, `file${count++}`)];
  const { files } = await rig.run({ method: 'export', request: { pipeline, path, format, variables: [], ...request } });
  return files as string[];
}

const linesOf = (path: string) => readFileSync(path, 'utf8').trimEnd().split('\n');
const numbersIn = (line: string) => line.split(/\s/).map(Number);

const READ_BY_VTK = `
import json, sys
from vtkmodules import vtkIOGeometry as geometry, vtkIOLegacy as legacy, vtkIOPLY as ply
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter
readers = dict(vtk=legacy.vtkDataSetReader, tec=geometry.vtkTecplotReader, stl=geometry.vtkSTLReader, obj=geometry.vtkOBJReader, ply=ply.vtkPLYReader)
def facts(path):
    reader = readers[path[-3:]](); reader.SetFileName(path); reader.Update()
    data = reader.GetOutput().GetBlock(0) if path.endswith("tec") else reader.GetOutput()
    split = vtkDataSetTriangleFilter(); split.SetInputData(data)
    sizes = vtkCellSizeFilter(); sizes.SetInputConnection(split.GetOutputPort()); sizes.Update()
    measured = sizes.GetOutput().GetCellData()
    size = sum(abs(a.GetValue(i)) for a in map(measured.GetArray, ("Area", "Volume")) for i in range(a.GetNumberOfTuples()))
    f, g = data.GetPointData().GetArray("the f"), data.GetCellData().GetArray("g")
    wrong = f and max(abs(f.GetValue(i) - sum(data.GetPoint(i))) for i in range(data.GetNumberOfPoints()))
    return dict(kind=data.GetClassName(), size=round(size, 5), nodal=f and wrong < 1e-6, zonal=g and g.GetRange())
print(json.dumps([facts(path) for path in sys.argv[1:]]))`;

describe.runIf(needsPythonModule('Exported files', 'vtkmodules', 'python3-vtk9'))('VTK reads', () => {
  const readByVtk = (paths: string[]) =>
    JSON.parse(execFileSync(SYSTEM_PYTHON, ['-c', READ_BY_VTK, ...paths], { encoding: 'utf8' }));
  const zonal = [expect.closeTo(0.125, 0.6), expect.closeTo(2.875, 0.6)];

  test('every kind of mesh from one legacy file, as text and binary, and from Tecplot', async () => {
    const paths: string[] = [];
    for (const kind of MESH_KINDS) {
      const request = { rig: rigOf({ kind }), variables: ['default', 'g', 'v'] };
      paths.push(...(await exported('VTK', request)), ...(await exported('Tecplot', request)));
      paths.push(...(await exported('VTK', { ...request, options: { binary: true } })));
    }
    const found = readByVtk(paths);
    expect(found).toMatchObject(Array(MESH_KINDS.length * 3).fill({ size: 6, nodal: true, zonal }));
    expect([0, 3, 6].map((at) => found[at].kind)).toEqual([
      'vtkRectilinearGrid',
      'vtkStructuredGrid',
      'vtkUnstructuredGrid',
    ]);
  });

  test('a cut as polygons, and the outer faces of several domains as one surface', async () => {
    const operators = [operator('Isosurface', { variable: 'g', contourMethod: 'Value', contourValue: [1.1, 2.1] })];
    const paths = await exported('VTK', { operators });
    const rig = rigOf({ domains: [2, 1, 2] });
    for (const format of ['STL', 'PLY', 'WavefrontOBJ'])
      for (const binary of [false, true]) paths.push(...(await exported(format, { rig, options: { binary } })));
    expect(readByVtk(paths)).toMatchObject([
      { kind: 'vtkPolyData', size: 4, nodal: true },
      ...Array(6).fill({ size: 22 }),
    ]);
  });
});

test('domains are named as VisIt names them, under an index', async () => {
  const rig = rigOf({ domains: [2, 1, 1], ghosts: true });
  const [index, ...parts] = await exported('VTK', { rig });
  const stem = basename(index, '.visit');
  expect(linesOf(index)).toEqual(['!NBLOCKS 2', `${stem}/${stem}.0.vtk`, `${stem}/${stem}.1.vtk`]);
  expect([parts.length, await new Rig(index).value('Volume', { variable: 'the f' })]).toEqual([2, 6]);
  expect((await exported('Xmdv', { rig })).map((file) => file.replace(/.*file\d+/, ''))).toEqual([
    '.visit',
    '.000.okc',
    '.001.okc',
  ]);
});

test('Xmdv and XYZ have a row for each node, or for each zone at its centre', async () => {
  const lines = linesOf((await exported('Xmdv', { variables: ['v', 'default'] }))[0]);
  expect(lines.slice(0, 9)).toEqual(['7 117 1', 'x', 'y', 'z', 'v[0]', 'v[1]', 'v[2]', 'the f', '0\t1\t10']);
  const rows = lines.slice(15).map(numbersIn);
  expect([new Set(lines.slice(15)).size, rows]).toEqual([117, rows.map(([x, y, z]) => [x, y, z, z, y, x, x + y + z])]);
  const [total, , first] = linesOf((await exported('XYZ', { variable: 'g' }))[0]);
  expect([total, first]).toEqual(['  48', '?\t0.25\t0.5\t0.125\t0.125']);
  await expect(exported('Xmdv', { variables: ['g', 'v'] })).rejects.toThrow('"v" is nodal and "g" zonal');
});

test('Curve2D holds a lineout', async () => {
  const line = { point1: [0, 0, 0], point2: [0, 0, 3], samplingOn: true, numberOfSamplePoints: 4 };
  const [file] = await exported('Curve2D', { operators: [operator('Lineout', line)] });
  expect(linesOf(file)).toEqual(['# CYCLE 0', '# TIME 0', '# the f', '0 0', '1 1', '2 2', '3 3']);
  expect(await new Rig(file).value('Max', { variable: 'the f' })).toBe(3);
});

test('BOV holds one even grid as floats', async () => {
  const [header] = await exported('BOV', { variable: 'g' });
  const values = new Float32Array(Uint8Array.from(readFileSync(header.slice(0, -4))).buffer);
  expect([...values]).toEqual(Array.from({ length: 48 }, (_, zone) => 0.125 + Math.floor(zone / 4) / 4));
  expect(await new Rig(header).value('Weighted Variable Sum', { variable: 'g' })).toBe(9);
  const [nodal] = await exported('BOV');
  expect(await new Rig(nodal).value('Weighted Variable Sum', { variable: 'the f' })).toBeCloseTo(18);
  await expect(exported('BOV', { rig: rigOf({ kind: 'curvilinear' }) })).rejects.toThrow('evenly spaced');
});
