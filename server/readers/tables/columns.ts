import type { MeshInfo } from '../../../shared/protocol/catalog.ts';
import type { Block } from '../../mesh/types.ts';
import { curveBlock } from '../assembly/curves.ts';
import { scalarOn } from '../assembly/scalars.ts';
import { type Streamed, streamedOpener } from '../dataset/streamed.ts';
import { type ByteSource, headText } from '../io/input-file.ts';
import type { Format } from '../types.ts';
import { distinctNames, isComment } from './fields.ts';
import { type TableLayout, tableLayout } from './layout.ts';
import { type ColumnReader, readColumns, readPointTable } from './rows.ts';

type Column = TableLayout['columns'][number];

const POINTS = 'points';
const TIME = /^(?:t|time|cctk_time)(?:\s*[[(].*)?$/i;
const ROW_OF_NUMBERS = /^[\s,;]*(?:[-+]?(?:\.?\d[\d.]*(?:[ed][-+]?\d+)?|nan|inf)(?:[\s,;]+|$))+$/i;

export const COLUMNS: Format = {
  name: 'Text columns',
  extensions: ['.csv', '.tsv', '.txt', '.dat', '.asc', '.xyz', '.tab', '.gp'],
  recognises: () => false,
  resembles(head) {
    const lines = headText(head)
      .split(/[\r\n]+/)
      .filter((text) => text.trim() !== '' && !isComment(text));
    return (
      lines.length >= 2 && lines.slice(1, Math.max(2, lines.length - 1)).every((text) => ROW_OF_NUMBERS.test(text))
    );
  },
  open: streamedOpener('Text columns', scanColumns),
};

/** The columns that are named like coordinates: `x`, `X (m)`, `centroid_x` or ParaView's `Points:0`. */
export function namedAxes(columns: Column[]): Column[] {
  const spellings = [
    (axis: number) => `^${'xyz'[axis]}(?:\\s*[[(].*|[ _-]?(?:coord|pos)\\w*)?$`,
    (axis: number) => `^points[:_]${axis}$`,
    (axis: number) => `(?:coord|pos|cent)\\w*?[ _.]?${'xyz'[axis]}$`,
  ];
  for (const spelling of spellings) {
    const [x, y, z] = [0, 1, 2].map((axis) => columns.find(({ name }) => new RegExp(spelling(axis), 'i').test(name)));
    if (x && y) return z ? [x, y, z] : [x, y];
  }
  return [];
}

/** A capital T is the temperature, unless it leads a table that has no other time. */
export function timeColumn(columns: Column[]): Column | undefined {
  const times = columns.filter(({ name }) => TIME.test(name));
  return times.find(({ name }) => !/^T\b/.test(name)) ?? times.find((column) => column === columns[0]);
}

async function scanColumns(source: ByteSource): Promise<Streamed> {
  const layout = await tableLayout(source);
  const table = describeTable(layout);
  return {
    ...table,
    read: (file, mesh, wanted) => table.read((indices) => readColumns(file, layout, indices), mesh, wanted),
  };
}

interface Table extends Omit<Streamed, 'read'> {
  read(columns: ColumnReader, mesh: string, variables: string[]): Promise<Omit<Block, 'domain'>>;
}

/** A table is offered twice: as points with every column on them, and as a curve for each column. */
export function describeTable(layout: TableLayout): Table {
  const given = layout.columns.map(({ name, index }) => name || `var${String(index).padStart(2, '0')}`);
  const names = distinctNames([POINTS, ...given]).slice(1);
  const columns = layout.columns.map(({ index }, i) => ({ index, name: names[i] }));
  const time = timeColumn(columns);
  const named = namedAxes(columns);
  const axes = named.length > 0 ? named : columns.filter((column) => column !== time).slice(0, 3);
  const abscissa = columns.length > 1 ? (time ?? named[0] ?? columns[0]) : undefined;
  const ordinates = columns.filter((column) => column !== abscissa);
  const curveNames = distinctNames([
    POINTS,
    ...names,
    ...ordinates.map(({ name }) => `${name}_vs_${abscissa?.name ?? 'row'}`),
  ]).slice(names.length + 1);
  const curves = ordinates.map(
    ({ name }, i): MeshInfo => ({
      name: curveNames[i],
      spatialDimension: 1,
      domains: 1,
      axisLabels: [abscissa?.name ?? 'row', name],
    }),
  );
  const points: MeshInfo[] =
    axes.length < 2
      ? []
      : [
          {
            name: POINTS,
            spatialDimension: axes.length === 2 ? 2 : 3,
            domains: 1,
            axisLabels: axes.map(({ name }) => name),
          },
        ];
  const meshes = named.length > 0 && columns.length > 2 && !time ? [...points, ...curves] : [...curves, ...points];
  const variables = meshes.flatMap(({ name }) =>
    (name === POINTS ? names : [name]).map((variable) => scalarOn(name, variable)),
  );
  const guessed = points.length > 0 && named.length === 0;
  const notes = guessed
    ? [`The points are placed by ${axes.map(({ name }) => name).join(', ')}. Name columns x, y and z to choose others.`]
    : [];
  return {
    info: { meshes, variables },
    notes: [...layout.notes, ...notes],
    async read(read, mesh, wanted) {
      if (mesh === POINTS) {
        return readPointTable(
          read,
          axes.map(({ index }) => index),
          columns.filter(({ name }) => wanted.includes(name)),
        );
      }
      const { index } = ordinates[curveNames.indexOf(mesh)];
      const [y, x] = await read(abscissa ? [index, abscissa.index] : [index]);
      return curveBlock(mesh, x ?? y.map((_, row) => row), y);
    },
  };
}
