import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { needsPythonModule, SYSTEM_PYTHON } from '../../../e2e/support/needs.ts';
import { prepareSurface } from '../geometry/prepare.ts';
import { PLAIN } from '../plots/layer.ts';
import { polyline, square } from '../testing/pieces.ts';
import { curvesAsCsv, curvesAsUltra } from './curve-files.ts';
import { asObj, asPly, asStl, asVtk, type Drawn } from './geometry-files.ts';

const READ = `
import json, sys
from vtkmodules.vtkFiltersCore import vtkMassProperties
from vtkmodules.vtkIOGeometry import vtkOBJReader, vtkSTLReader
from vtkmodules.vtkIOLegacy import vtkPolyDataReader
from vtkmodules.vtkIOPLY import vtkPLYReader
found = {}
for path in sys.argv[1:]:
    reader = {'obj': vtkOBJReader, 'stl': vtkSTLReader, 'vtk': vtkPolyDataReader, 'ply': vtkPLYReader}[path[-3:]]()
    reader.SetFileName(path)
    reader.Update()
    data = reader.GetOutput()
    arrays = [data.GetPointData().GetArray(i) for i in range(data.GetPointData().GetNumberOfArrays())]
    mass = vtkMassProperties()
    lines = data.GetNumberOfLines()
    if not lines:
        mass.SetInputData(data)
    found[path[-3:]] = dict(polys=data.GetNumberOfPolys(), lines=lines, bounds=data.GetBounds(),
        area=None if lines else mass.GetSurfaceArea(), ranges={one.GetName(): one.GetRange() for one in arrays})
print(json.dumps(found))
`;

const scale = {
  range: [0, 1] as [number, number],
  log: false,
  skew: 1,
  table: Uint8Array.of(10, 0, 0, 255, 200, 0, 0, 255),
};
const drawn = (piece: any, variable: string): Drawn => ({
  mesh: prepareSurface(piece),
  material: { ...PLAIN, scale },
  variable,
});
// Large enough to cross the file builder's chunks.
const plate = drawn({ ...square(110, ([x]) => x), origin: [2, 0, 0] }, 'gas density');
const wire = drawn(
  polyline(
    [
      [0, 0, 0],
      [0, 0, 1],
      [0, 1, 1],
    ],
    ([, , z]) => 5 + z,
  ),
  'speed',
);

describe.runIf(needsPythonModule('Saved geometry', 'vtkmodules', 'python3-vtk9'))('saved geometry', () => {
  const folder = mkdtempSync(join(tmpdir(), 'farglass-geometry-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  it('is read by VTK', async () => {
    const files = { stl: asStl, obj: asObj, ply: asPly, vtk: asVtk };
    const paths = [];
    for (const [extension, write] of Object.entries(files)) {
      paths.push(join(folder, `view.${extension}`));
      writeFileSync(paths.at(-1)!, Buffer.from(await write([wire, plate]).arrayBuffer()));
    }
    const read = JSON.parse(execFileSync(SYSTEM_PYTHON, ['-c', READ, ...paths], { encoding: 'utf8' }));
    const polys = 2 * 110 * 110;
    expect(read.stl).toMatchObject({ polys, area: expect.closeTo(1, 5), bounds: [2, 3, 0, 1, 0, 0] });
    expect(read.ply).toMatchObject({ polys, area: expect.closeTo(1, 5), ranges: { RGB: [10, 200] } });
    expect(read.obj).toMatchObject({ polys, lines: 2, bounds: [0, 3, 0, 1, 0, 1] });
    expect(read.vtk).toMatchObject({
      polys,
      lines: 2,
      bounds: [0, 3, 0, 1, 0, 1],
      ranges: { 'gas density': [0, 1], speed: [5, 6] },
    });
  });
});

it('STL keeps a body far from the origin exact, and refuses a view with no surface', async () => {
  expect(await asStl([drawn({ ...square(2), origin: [1e10, 0, 0] }, 'x')]).text()).toContain(
    'vertex 10000000000.5 0.5 0\n',
  );
  expect(() => asStl([wire])).toThrow('STL holds only surfaces');
});

it('curves keep every digit, and their names stay text', () => {
  const first = { name: '=cmd(), "x"', x: [0, 1], y: [0.1 + 0.2, -1e-300] };
  expect(curvesAsCsv([first, { name: 'b', x: [0, 1], y: [3, 4] }])).toBe(
    `x,"'=cmd(), ""x""",b\n0,0.30000000000000004,3\n1,-1e-300,4\n`,
  );
  const bars = { name: 'two\nlines', x: [0, 2], y: [7] };
  expect(
    curvesAsCsv([
      { ...bars, name: 'n' },
      { ...first, name: 'a', y: [1, 2] },
    ]),
  ).toBe('n x,n,a x,a\n1,7,0,1\n,,1,2\n');
  expect(curvesAsUltra([bars])).toBe('# two lines\n1 7\n');
});
