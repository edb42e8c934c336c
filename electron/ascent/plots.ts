import type { ColorTable } from '../../shared/color/control-points.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { opacityBytes, readColors } from './colors.ts';
import { type Entry, type Omissions, quoted, Unusable } from './entry.ts';

export interface AscentPlot {
  path: string;
  type: 'Pseudocolor' | 'Volume' | 'Mesh';
  field?: string;
  topology?: string;
  pipeline?: string;
  attributes: Attributes;
  /** The table that the attributes name. */
  table?: ColorTable;
}

type Look = Pick<AscentPlot, 'type' | 'attributes' | 'table'>;

function limits(entry: Entry, names: [flag: string, value: string][]): Attributes {
  const values = ['min_value', 'max_value'].map((key) => entry.optional(key)?.number());
  if (Number(values[0]) >= Number(values[1])) entry.refuse('has a min_value that is not below its max_value');
  const set = names.map(([flag, value], i) => (values[i] === undefined ? {} : { [flag]: true, [value]: values[i] }));
  return Object.assign({}, ...set);
}

function pseudocolor(entry: Entry, omissions: Omissions): Look {
  const { name, table, alphas, legend } = readColors(entry.group('color_table'), omissions);
  if (alphas.some(([, alpha]) => alpha < 1))
    omissions.add(entry.group('color_table').group('control_points'), 'Alpha counts only in a volume plot.');
  const radius = entry.group('points').optional('radius')?.number();
  const points: Attributes = radius
    ? { pointType: 'SphereGeometry', pointSize: 2 * Math.abs(radius) }
    : { pointType: 'Sphere', pointSizePixels: 5 };
  const attributes = {
    limitsMode: 'ActualData',
    ...limits(entry, [
      ['minFlag', 'min'],
      ['maxFlag', 'max'],
    ]),
    ...points,
    colorTableName: name ?? entry.path.replace(/^scenes\/|plots\//g, ''),
    legendFlag: legend,
  };
  return { type: 'Pseudocolor', attributes, table };
}

function volume(entry: Entry, omissions: Omissions): Look {
  const { table, alphas, legend } = readColors(entry.group('color_table'), omissions);
  // Ascent draws a table with no alpha as a solid block, which nobody who asks for a volume wants.
  if (alphas.length === 0) alphas.push([0, 0.02], [1, 0.5]);
  const attributes = {
    limitsMode: 'CurrentPlot',
    ...limits(entry, [
      ['useColorVarMin', 'colorVarMin'],
      ['useColorVarMax', 'colorVarMax'],
    ]),
    colorControlPoints: table,
    freeformOpacity: opacityBytes(alphas),
    // It counts opacity by the tenth of the diagonal, as Ascent does.
    rendererType: 'Composite',
    samplesPerRay: entry.optional('samples')?.whole(1, 100_000) ?? 500,
    lightingFlag: false,
    legendFlag: legend,
  };
  return { type: 'Volume', attributes };
}

function mesh(entry: Entry): Look {
  const showInternal = entry.optional('show_internal')?.flag() ?? false;
  const opaqueMode = entry.optional('overlay')?.flag() === false ? 'Off' : 'Auto';
  return { type: 'Mesh', attributes: { showInternal, opaqueMode } };
}

const LOOKS: Record<string, (entry: Entry, omissions: Omissions) => Look> = { pseudocolor, volume, mesh };

export function readPlot(entry: Entry, omissions: Omissions): AscentPlot {
  const type = entry.required('type').word();
  if (!Object.hasOwn(LOOKS, type)) throw new Unusable(`Farglass lacks the plot ${quoted(type)}.`);
  // Early versions of Ascent kept these one level down.
  const params = entry.optional('params') ?? entry;
  return {
    path: entry.path,
    field: (type === 'mesh' ? params.optional('field') : params.required('field'))?.text(),
    topology: params.optional('topology')?.text(),
    pipeline: entry.optional('pipeline')?.text(),
    ...LOOKS[type](params, omissions),
  };
}
