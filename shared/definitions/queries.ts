import type { Definition } from './definition.ts';
import { bool, doubleArray, int, string, stringVector } from './fields.ts';
import { MOST_LINE_SAMPLES } from './operators/sampling.ts';

/** A query's fields are its arguments, by VisIt's keyword names. */
export interface QueryDefinition extends Definition {
  /** Its value is one or more numbers that are worth following from step to step; these name them. */
  overTime?: string[];
  /** It has no meaning for a bare mesh. */
  needsVariable?: boolean;
}

const actualData = { use_actual_data: bool(true, { label: 'After operators' }) };

export const integralArguments = {
  revolve_rz: bool(false, {
    label: 'Revolve an RZ mesh',
    help: 'On a 2D mesh with the axes Z and R, zones weigh the volume that they sweep out.',
  }),
};

export const pickArguments = {
  coord: doubleArray([0, 0, 0], { label: 'Point' }),
  element: int(0, { label: 'Number', min: 0 }),
  domain: int(0, { label: 'Domain', min: 0 }),
  vars: stringVector(['default'], { label: 'Variables' }),
  pick_letter: string(''),
};

const { coord, element, domain, ...pickOutput } = pickArguments;
const byPoint = { fields: { coord, ...pickOutput }, overTime: ['Value'] };
const byNumber = { fields: { element, domain, ...pickOutput }, overTime: ['Value'] };

export const lineoutArguments = {
  start_point: doubleArray([0, 0, 0], { label: 'From' }),
  end_point: doubleArray([1, 1, 0], { label: 'To' }),
  num_samples: int(0, {
    label: 'Samples',
    help: '0 follows the zones that the line crosses.',
    min: 0,
    max: MOST_LINE_SAMPLES,
  }),
};

const STATISTICS = ['Mean', 'Std Dev', 'Variance', 'Skewness', 'Kurtosis'];

const plain = (name: string, summary: string, ...overTime: string[]): QueryDefinition => ({
  name,
  summary,
  fields: {},
  ...(overTime.length > 0 && { overTime }),
});

const statistics = (name: string, summary: string): QueryDefinition => ({
  ...plain(name, summary, ...STATISTICS),
  needsVariable: true,
});

export const QUERIES: QueryDefinition[] = [
  {
    name: 'MinMax',
    summary: 'The least and greatest value, and where they are.',
    fields: actualData,
    overTime: ['Min', 'Max'],
    needsVariable: true,
  },
  {
    name: 'Min',
    summary: 'The least value, and where it is.',
    fields: actualData,
    overTime: ['Min'],
    needsVariable: true,
  },
  {
    name: 'Max',
    summary: 'The greatest value, and where it is.',
    fields: actualData,
    overTime: ['Max'],
    needsVariable: true,
  },
  {
    name: 'Weighted Variable Sum',
    summary: 'The integral of the variable: of a density, the mass.',
    fields: integralArguments,
    overTime: ['Integral'],
    needsVariable: true,
  },
  {
    name: 'Average Value',
    summary: 'The integral of the variable, divided by the size of the mesh.',
    fields: integralArguments,
    overTime: ['Average'],
    needsVariable: true,
  },
  {
    name: 'Variable Sum',
    summary: 'The plain sum over the zones or nodes.',
    fields: {},
    overTime: ['Sum'],
    needsVariable: true,
  },
  {
    name: 'Centroid',
    summary: 'The centre of mass, with the plot’s scalar as the density.',
    fields: integralArguments,
    overTime: ['x', 'y', 'z'],
  },
  { name: 'Volume', summary: 'The total volume of the 3D zones.', fields: {}, overTime: ['Volume'] },
  {
    name: '3D surface area',
    summary: 'The area of a surface, or of the outer faces of a solid.',
    fields: {},
    overTime: ['Area'],
  },
  { name: '2D area', summary: 'The total area of the 2D zones.', fields: {}, overTime: ['Area'] },
  {
    name: 'Revolved volume',
    summary: 'The volume that a 2D mesh sweeps out about the x axis.',
    fields: {},
    overTime: ['Volume'],
  },
  { name: 'NumZones', summary: 'The number of zones, without ghosts.', fields: actualData, overTime: ['Zones'] },
  { name: 'NumNodes', summary: 'The number of nodes, without ghosts.', fields: actualData, overTime: ['Nodes'] },
  {
    name: 'SpatialExtents',
    summary: 'The least and greatest coordinate along each axis.',
    fields: actualData,
    overTime: ['x min', 'x max', 'y min', 'y max', 'z min', 'z max'],
  },
  { name: 'Time', summary: 'The time of this step.', fields: {}, overTime: ['Time'] },
  { name: 'Cycle', summary: 'The cycle of this step.', fields: {}, overTime: ['Cycle'] },
  { name: 'ZonePick', summary: 'The zone that holds a point, and its values.', ...byPoint },
  { name: 'NodePick', summary: 'The node nearest to a point, and its values.', ...byPoint },
  { name: 'PickByZone', summary: 'The values of a zone, by its number.', ...byNumber },
  { name: 'PickByNode', summary: 'The values of a node, by its number.', ...byNumber },
  { name: 'Lineout', summary: 'The values along a line.', fields: lineoutArguments, needsVariable: true },
  plain('Integrate', 'The area under a curve.', 'Area'),
  plain('L2Norm', 'The root of the integral of a curve’s square.', 'L2Norm'),
  plain('Expected Value', 'The integral of x times a curve.', 'Expected value'),
  plain('Total Length', 'The length of lines, such as contours in 2D or field lines.', 'Length'),
  statistics('Sample Statistics', 'Mean, deviation, variance, skewness and kurtosis, as of a sample.'),
  statistics('Population Statistics', 'The same, of the values as they are.'),
  plain('Moment of Inertia', 'The tensor about the origin, with the plot’s scalar as the density.'),
  { name: 'Zone Center', summary: 'Where a zone is, by its number.', fields: { element, domain } },
  { name: 'Node Coords', summary: 'Where a node is, by its number.', fields: { element, domain } },
  plain('Grid Information', 'The kind and size of each domain.'),
  plain('Number of Connected Components', 'The number of separate bodies.', 'Components'),
  plain('Connected Components Summary', 'The size, place and sums of each body, by name.'),
  ...['Length', 'Area', 'Volume', 'Centroids', 'Variable Sum', 'Weighted Variable Sum'].map((measure) =>
    plain(`Connected Component ${measure}`, `The ${measure.toLowerCase().replace(/s$/, '')} of each body.`),
  ),
];
