import { utimesSync } from 'node:fs';
import type { Pipeline, Stage } from '../../shared/protocol/pipeline.ts';
import * as inputs from './inputs.ts';
import {
  AREA,
  agree,
  type Case,
  isosurface,
  peer,
  pipeline,
  type Row,
  shownTiming,
  type Timing,
  withEngine,
} from './measure.ts';

const RUNS = 5;
/** A peer that takes seconds is run less often, to keep the whole under five minutes. */
const SLOW_RUNS = 2;

function row(name: string, ours: Timing, filter: string, theirs: Timing, target: number): Row {
  const ratio = theirs.wall / ours.wall;
  const other = `${filter}, ${shownTiming(theirs)}`;
  return {
    name,
    ours: shownTiming(ours),
    other,
    outcome: `${ratio.toFixed(1)}x`,
    target: `${target}x`,
    met: ratio >= target,
  };
}

interface Contest {
  name: string;
  target: number;
  filter: string;
  peerCase: [name: string, ...args: unknown[]];
  peerRuns?: number;
  /** For both sides. */
  runs?: number;
  pipeline: Pipeline;
  /** The query that is timed, then those whose values are compared with the peer's. */
  timed: string;
  checked: string[];
  /** How many of the peer's leading numbers have no counterpart. */
  skipped?: number;
  tolerance: number;
  before?: () => void;
}

async function contest(given: Contest): Promise<Row[]> {
  const {
    name,
    pipeline,
    peerCase: [peerName, ...args],
  } = given;
  const theirs = await peer.ask(peerName, args, given.peerRuns ?? given.runs ?? RUNS);
  return withEngine({}, async (subject) => {
    const results: number[] = [];
    for (const query of given.checked) results.push(...(await subject.ask(query, pipeline)));
    agree(name, results, theirs.result.slice(given.skipped), given.tolerance);
    const ours = await subject.time(given.runs ?? RUNS, () => subject.ask(given.timed, pipeline), given.before);
    return [row(name, ours, given.filter, theirs, given.target)];
  });
}

const surface = { timed: 'NumZones', checked: ['NumZones', AREA], tolerance: 1e-3 };
const plane = (originPoint: number[], normal: number[]): Stage => ({
  type: 'Slice',
  attributes: { originType: 'Point', axisType: 'Arbitrary', originPoint, normal, project2d: false },
});

const reading = (name: string, filter: string, path: string): Promise<Row[]> =>
  contest({
    ...{ name, filter, target: 1.5, peerCase: ['reading', path], peerRuns: 3, pipeline: pipeline(path, 'f') },
    ...{ timed: 'NumZones', checked: ['NumZones', 'MinMax'], tolerance: 1e-6 },
    // A touched file is read again.
    before: () => utimesSync(path, new Date(), new Date()),
  });

const slicing = (name: string, filter: string, path: string, origin: number[], runs?: number): Promise<Row[]> =>
  contest({
    ...{ ...surface, name, filter, runs, target: 1.5, peerCase: ['slicing', path, origin, [1, 2, 3.3]] },
    pipeline: pipeline(path, 'f', plane(origin, [1, 2, 3.3])),
  });

const contouring = (name: string, path: string, target: number, tolerance: number): Promise<Row[]> =>
  contest({
    ...{ ...surface, name, target, filter: 'vtkContour3DLinearGrid', tolerance },
    ...{ peerCase: ['isosurface', path], pipeline: pipeline(path, 'f', isosurface()) },
  });

export const BESIDE_VTK: Record<string, Case> = {
  async 'grid-isosurface'() {
    const path = await inputs.gyroid();
    return contest({
      ...{ ...surface, name: 'Isosurface, 384³ float32 gyroid', target: 2, filter: 'vtkFlyingEdges3D' },
      ...{ peerCase: ['isosurface', path], pipeline: pipeline(path, 'f', isosurface()) },
    });
  },
  'grid-slice': async () =>
    slicing('Oblique slice of it', 'vtkFlyingEdgesPlaneCutter', await inputs.gyroid(), [190.31416, 191, 192]),
  'tetra-isosurface': async () => contouring('Isosurface, 4.4 M tetrahedra', await inputs.tetrahedra(), 1.5, 1e-5),
  async 'tetra-slice'() {
    const given = ['vtk3DLinearGridPlaneCutter', await inputs.tetrahedra()] as const;
    return [
      ...(await slicing('Oblique slice of them', ...given, [6.013, 6, 6])),
      ...(await slicing('The same in a long drag: the best of 40', ...given, [6.013, 6, 6], 40)),
    ];
  },
  async 'outer-faces'() {
    const path = await inputs.tetrahedra();
    return contest({
      ...{ name: 'Their outer faces', target: 5, filter: 'vtkGeometryFilter', peerCase: ['outer_faces', path] },
      ...{
        peerRuns: SLOW_RUNS,
        pipeline: pipeline(path, 'f'),
        timed: AREA,
        checked: [AREA],
        skipped: 1,
        tolerance: 1e-6,
      },
    });
  },
  'read-vtu': async () =>
    reading('Reading them from a zlib .vtu', 'vtkXMLUnstructuredGridReader', await inputs.tetrahedra()),
  'read-ascii': async () =>
    reading('Reading a 100 MB ASCII .vtk', 'vtkUnstructuredGridReader', await inputs.asciiTetrahedra()),
  'other-cells': async () => [
    ...(await contouring('Isosurface, 2.1 M tetrahedra in random order', await inputs.shuffledTetrahedra(), 1, 1e-5)),
    ...(await contouring('Isosurface, 2.2 M hexahedra', await inputs.hexahedra(), 1, 1e-3)),
  ],
  async 'field-lines'() {
    const path = await inputs.helix();
    const pointList = Array.from({ length: 1000 }, (_, at) => [0.3 + at * 0.0006, 0, -0.9 + (at % 10) * 0.05]).flat();
    const attributes = {
      sourceType: 'PointList',
      pointList,
      integrationType: 'RK4',
      maxStepLength: 0.01,
      maxSteps: 500,
    };
    return contest({
      ...{ name: '1,000 field lines of 500 RK4 steps', target: 1.5, filter: 'vtkStreamTracer', peerRuns: 3 },
      ...{
        peerCase: ['field_lines', path, pointList, 0.01, 500],
        timed: 'NumZones',
        checked: ['SpatialExtents'],
        tolerance: 5e-3,
      },
      pipeline: pipeline(path, 'operators/IntegralCurve/v', { type: 'IntegralCurve', attributes }),
    });
  },
  async expression() {
    const [path, definition] = [await inputs.threeFields(64), 'sqrt(f*f + g*g) + 2*h'];
    return contest({
      ...{
        name: 'sqrt(f\\*f + g\\*g) + 2\\*h and its range, 9.4 M nodes',
        target: 1.5,
        filter: 'vtkArrayCalculator',
        peerRuns: 3,
      },
      ...{ peerCase: ['expression', path, definition], timed: 'MinMax', checked: ['MinMax'], tolerance: 1e-6 },
      pipeline: { ...pipeline(path, 'e'), expressions: [{ name: 'e', definition }] },
    });
  },
};
