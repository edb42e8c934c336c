import type { MeshInfo, NamedExpression, StepInfo } from '../../../shared/protocol/catalog.ts';
import { curveDomain } from '../assembly/curves.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import { numbersOf } from '../hdf5/values.ts';
import { cannotRead } from '../io/failures.ts';
import type { Database, Domain, Step } from '../types.ts';
import { catalogue, type Iteration, type Patch } from './catalog.ts';
import { findOutputs, type Output, parseFileName, vectorOf } from './files.ts';
import { type Geometry, Hierarchy, readGeometry } from './hierarchy.ts';
import { isWhole } from './lattice.ts';

/** Opens the file together with its other processes, restarts and vector components. */
export async function openCarpet(file: Hdf5File): Promise<Database> {
  const { stem, axes } = parseFileName(file.path);
  if (axes === 'd' || stem.endsWith('.')) {
    throw file.fail(`Carpet's ${axes === 'd' ? 'diagonal' : '0D'} output is not supported`, 'unsupported-feature');
  }
  return openOutputs(await findOutputs(file.path), axes, file.path);
}

/** A fault in the output that holds `entry` is an error. Other outputs with faults are left out. */
export async function openOutputs(outputs: Output[], axes: string, entry?: string): Promise<Database> {
  const { iterations, notes } = await catalogue(outputs, entry);
  if (iterations.length === 0)
    throw cannotRead(entry ?? outputs[0].paths[0], 'it holds no Carpet datasets', 'bad-file', notes[0]);
  const times: (number | undefined)[] = [];
  for (const iteration of iterations) times.push(await timeOf(iteration));
  return {
    format: 'Carpet HDF5',
    timeline: {
      timeSteps: iterations.length,
      times: times.every((time) => time !== undefined) ? times : [],
      cycles: iterations.map(({ cycle }) => cycle),
    },
    notes,
    step: (state) => readStep(iterations[state], times[state], axes || 'xyz'),
  };
}

async function timeOf({ patches }: Iteration): Promise<number | undefined> {
  for (const { file, dataset } of [patches[0], patches[patches.length - 1]]) {
    // A damaged dataset fails its own step, when that is read.
    const attributes = await file.attributes(dataset, ['time']).catch(() => undefined);
    const [time] = numbersOf(attributes?.get('time'));
    if (Number.isFinite(time)) return time;
  }
  return undefined;
}

async function readStep(iteration: Iteration, time: number | undefined, axes: string): Promise<Step> {
  if (iteration.fault) throw iteration.fault;
  const notes: string[] = [];
  const info: StepInfo = { meshes: [], variables: [], materials: [], expressions: [], time, cycle: iteration.cycle };
  const domains = new Map<string, (index: number) => Promise<Domain>>();
  for (const { variables, geometry } of await groupByGrid(iteration, notes)) {
    const [patches] = variables.values();
    const hierarchy = await hierarchyOf(variables, geometry);
    const isArray = patches[0].level === undefined;
    const axisLabels = [...(isArray ? 'ijk' : axes)].slice(0, geometry.rank);
    if (geometry.rank <= 1) {
      for (const name of variables.keys()) {
        info.meshes.push({ name, spatialDimension: 1, domains: 1, axisLabels });
        info.variables.push({ name, mesh: name, centering: 'node', components: 1 });
        domains.set(name, async () => curveDomain(name, () => readLine(hierarchy, name)));
      }
      continue;
    }
    const name = unusedName(isArray ? 'Carpet array' : 'Carpet AMR-grid', info.meshes);
    const levels = patches.reduce((most, { level = 0 }) => Math.max(most, level + 1), 1);
    const spatialDimension = geometry.rank === 3 ? 3 : 2;
    info.meshes.push({ name, spatialDimension, domains: patches.length, levels, axisLabels });
    for (const variable of variables.keys()) {
      info.variables.push({ name: variable, mesh: name, centering: hierarchy.centering, components: 1 });
    }
    info.expressions.push(...vectorsOf(variables, isArray ? 'xyz' : axes));
    domains.set(name, (index) => hierarchy.domain(index));
    const coarsest = patches[0].level ?? 0;
    if (coarsest > 0) notes.push(`Iteration ${iteration.cycle} has no output of the levels below ${coarsest}.`);
  }
  return {
    info,
    notes: [...new Set(notes)],
    async domain(mesh, index) {
      const domain = domains.get(mesh);
      if (!domain) throw iteration.patches[0].file.fail(`it has no mesh "${mesh}" at iteration ${iteration.cycle}`);
      return domain(index);
    },
  };
}

interface Grid {
  variables: Map<string, Patch[]>;
  /** Of the first component. */
  geometry: Geometry;
}

async function groupByGrid({ patches: all }: Iteration, notes: string[]): Promise<Grid[]> {
  const cartesian = new Map<number, boolean>();
  const byVariable = new Map<string, Patch[]>();
  for (const patch of all) {
    if (patch.level !== undefined) {
      if (!cartesian.has(patch.map)) cartesian.set(patch.map, (await readGeometry(patch)).cartesian);
      if (!cartesian.get(patch.map)) continue;
    }
    if (!byVariable.has(patch.variable)) byVariable.set(patch.variable, []);
    byVariable.get(patch.variable)?.push(patch);
  }
  const curved = [...cartesian].flatMap(([map, flat]) => (flat ? [] : map)).join(', ');
  if (byVariable.size === 0)
    throw all[0].file.fail('curvilinear multipatch maps are not supported', 'unsupported-feature');
  if (curved) notes.push(`Curvilinear multipatch maps are not supported. These are left out: ${curved}.`);
  const grids = new Map<string, Grid>();
  for (const [variable, patches] of byVariable) {
    patches.sort((a, b) => a.map - b.map || (a.level ?? 0) - (b.level ?? 0) || a.component - b.component);
    const geometry = await readGeometry(patches[0]);
    const key = JSON.stringify([geometry, patches.map(({ map, level, component }) => [map, level, component])]);
    const grid = grids.get(key) ?? { variables: new Map(), geometry };
    grid.variables.set(variable, patches);
    grids.set(key, grid);
  }
  return [...grids.values()];
}

/** With cell-centred refinement the points of two levels never meet, but the zones around them nest. */
async function hierarchyOf(variables: Map<string, Patch[]>, coarse: Geometry): Promise<Hierarchy> {
  const [patches] = variables.values();
  const finer = patches.find(({ map, level }) => map === patches[0].map && level !== patches[0].level);
  const fine = finer && (await readGeometry(finer));
  const staggered = fine && !isWhole((fine.origin[0] - coarse.origin[0]) / fine.spacing[0]);
  const flat = (axis: number): boolean => coarse.size[axis] === 1 && patches.length === 1;
  const extended = [0, 1, 2].map((axis) => axis < coarse.rank && !flat(axis));
  return new Hierarchy(variables, staggered ? 'zone' : 'node', extended);
}

function unusedName(name: string, meshes: MeshInfo[]): string {
  const taken = meshes.filter((mesh) => mesh.name.startsWith(name)).length;
  return taken === 0 ? name : `${name} ${taken + 1}`;
}

/** On a plane, the components along its two axes come first, so that arrows lie as they should. */
export function vectorsOf(variables: Map<string, unknown>, axes: string): NamedExpression[] {
  const order = [...new Set(`${axes}xyz`)].map((axis) => 'xyz'.indexOf(axis));
  return [...variables.keys()].flatMap((variable) => {
    const vector = vectorOf(variable, (name) => variables.has(name));
    if (!vector || vector.parts[0] !== variable || variables.has(vector.name)) return [];
    return { name: vector.name, definition: `{${order.map((axis) => `<${vector.parts[axis]}>`).join(', ')}}` };
  });
}

/** Each point once, from the finest level that has it. */
async function readLine(hierarchy: Hierarchy, variable: string): Promise<{ x: number[]; y: number[] }> {
  const samples: [x: number, y: number][] = [];
  for (let index = 0; index < hierarchy.patches.length; index++) {
    const { mesh, fields, ghostZones, ghostNodes } = await (await hierarchy.domain(index)).read({
      variables: [variable],
    });
    if (mesh.kind !== 'rectilinear') continue;
    const [x] = mesh.axes;
    const shown = (zone: number): boolean => zone >= 0 && zone < x.length - 1 && !ghostZones?.[zone];
    fields.get(variable)?.values.forEach((y, i) => {
      if (hierarchy.centering === 'zone') {
        if (shown(i)) samples.push([(x[i] + x[i + 1]) / 2, y]);
      } else if (!ghostNodes?.[i] && (shown(i) || shown(i - 1) || x.length === 1)) {
        samples.push([x[i], y]);
      }
    });
  }
  samples.sort((a, b) => a[0] - b[0]);
  return { x: samples.map(([x]) => x), y: samples.map(([, y]) => y) };
}
