import type { Attributes } from '../../shared/definitions/fields.ts';
import type { Bounds } from '../../shared/values.ts';
import type { Entry } from './entry.ts';
import type { Filter } from './flow.ts';

type Reader = (params: Entry) => Filter;
/** Along one axis, given the ends of the data there. */
type Samples = (low: number, high: number) => { start: number; end: number; count: number };

const MOST_SEEDS = 100_000;
const MOST_SAMPLES = 100_000;
const MOST_STEPS = 10_000_000;

function scattering(seeds: Entry, counts: string[]): Attributes {
  if (seeds.required('sampling_type').choice('uniform', 'random') === 'random')
    return { randomSamples: true, numberOfRandomSamples: seeds.required('num_seeds').whole(1, MOST_SEEDS) };
  return Object.fromEntries(counts.map((name, i) => [`sampleDensity${i}`, seeds.required(name).whole(1, MOST_SEEDS)]));
}

function seedsOf(seeds: Entry): Attributes {
  const type = seeds.required('type').choice('point', 'point_list', 'line', 'box');
  if (type === 'line') {
    const [lineStart, lineEnd] = ['start', 'end'].map((end) => seeds.required(end).vector());
    return { sourceType: 'SpecifiedLine', lineStart, lineEnd, ...scattering(seeds, ['num_seeds']) };
  }
  if (type !== 'box') return { sourceType: 'PointList', pointList: seeds.required('location').numbers() };
  const extents = seeds.has('extents_x') && [...'xyz'].flatMap((axis) => seeds.required(`extents_${axis}`).numbers(2));
  return {
    sourceType: 'SpecifiedBox',
    ...(extents && { useWholeBox: false, boxExtents: extents }),
    fillInterior: seeds.required('sampling_space').choice('interior', 'boundary') === 'interior',
    ...scattering(seeds, ['num_seeds_x', 'num_seeds_y', 'num_seeds_z']),
  };
}

function tubesOf(rendering: Entry): Attributes {
  if (rendering.optional('enable_tubes')?.flag() === false) return {};
  const radius = rendering.optional('tube_size')?.number();
  return {
    lineType: 'Tube',
    tubeResolution: rendering.optional('tube_sides')?.whole(3, 100) ?? 6,
    ...(radius ? { tubeRadiusSizeType: 'Absolute', tubeRadiusAbsolute: Math.abs(radius) } : { tubeRadiusBBox: 0.002 }),
  };
}

function streamline(params: Entry): Filter {
  const [name, step] = [params.required('field').text(), params.required('step_size').number()];
  const rendering = params.group('rendering');
  const output = rendering.optional('output_field')?.text() ?? `${name}_streamlines`;
  const look = tubesOf(rendering);
  const attributes = {
    ...seedsOf(params.required('seeds')),
    integrationType: 'RK4',
    integrationDirection: step < 0 ? 'Backward' : 'Forward',
    maxStepLength: Math.abs(step),
    maxSteps: params.required('num_steps').whole(1, MOST_STEPS),
    dataValue: 'Speed',
    issueAdvectionWarnings: false,
    issueTerminationWarnings: false,
  };
  return (flow) => {
    const { mesh, variable } = flow.field(name);
    flow.operate(mesh, 'IntegralCurve', attributes);
    flow.name(output, { mesh, variable: `operators/IntegralCurve/${variable}`, look });
  };
}

const countAlong = (grid: Entry, k: number): number | undefined =>
  grid.group('dims').optional('ijk'[k])?.whole(0, MOST_SAMPLES);

/** With no dims, Ascent takes a sample for each unit of length. Its usual spacing reaches a little past the data. */
function gridAxis(grid: Entry, k: number): Samples {
  const given = countAlong(grid, k);
  const origin = grid.group('origin').optional('xyz'[k])?.number();
  const spacing = grid.group('spacing').optional(`d${'xyz'[k]}`)?.number();
  return (low, high) => {
    const count = Math.max(1, given ?? Math.floor(high - low + 1));
    const step = spacing || (grid.has('dims') ? (high - low + 1) / count : 1);
    return { start: origin ?? low, end: (origin ?? low) + step * (count - 1), count };
  };
}

function boxAxis(box: Entry, k: number): Samples {
  const count = countAlong(box, k) || 1;
  const [start, end] = ['min', 'max'].map((name) => {
    const entry = box.group(name).optional('xyz'[k]);
    return entry && entry.word() !== name ? entry.number() : undefined;
  });
  return (low, high) => ({ start: start ?? low, end: end ?? high, count });
}

function resampling(params: Entry, grid: Entry, axisOf: (grid: Entry, k: number) => Samples): Filter {
  const fields = params.optional('fields')?.children() ?? [params.required('field')];
  const [name] = fields.length > 0 ? fields.map((field) => field.text()) : params.refuse('names no field');
  const defaultValue = params.optional('invalid_value')?.number() ?? 0;
  const axes = [0, 1, 2].map((k) => axisOf(grid, k));
  const attributesIn = (bounds: Bounds): Attributes[] =>
    [...'XYZ'].map((axis, k) => {
      const { start, end, count } = axes[k](bounds[2 * k], bounds[2 * k + 1]);
      return { [`start${axis}`]: start, [`end${axis}`]: end, [`samples${axis}`]: count };
    });
  return async (flow) => {
    const { mesh } = flow.field(name);
    const bounds = await flow.bounds(mesh);
    const is3D = bounds[5] > bounds[4];
    flow.operate(mesh, 'Resample', Object.assign({ useExtents: false, is3D, defaultValue }, ...attributesIn(bounds)));
  };
}

function sample(params: Entry): Filter {
  if (params.has('box')) return resampling(params, params.required('box'), boxAxis);
  if (params.has('uniform_grid')) return resampling(params, params.required('uniform_grid'), gridAxis);
  return params.refuse('has no box or uniform_grid, which are all that Farglass samples on');
}

export const SAMPLING_FILTERS: Record<string, Reader> = {
  streamline,
  sample,
  uniform_grid: (params) => resampling(params, params, gridAxis),
};
