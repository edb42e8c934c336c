import { scalarOn } from '../assembly/scalars.ts';
import { type Streamed, streamedOpener } from '../dataset/streamed.ts';
import { type ByteSource, headText } from '../io/input-file.ts';
import type { Format } from '../types.ts';
import { distinctNames, fieldsOf, isComment } from './fields.ts';
import { tableLayout } from './layout.ts';
import { readColumns, readPointTable } from './rows.ts';

const MESH = 'points';
/** What each column is. Other flags are ignored. */
const COORD_FLAG = /^\s*#\s*coordflag\s+(xyzv|xyvz|xyv|xv)\s*$/im;

export const POINT3D: Format = {
  name: 'Point3D',
  extensions: ['.3d'],
  recognises: (head) => /^#coordflag\s/m.test(headText(head)),
  open: streamedOpener('Point3D', scanPoint3d),
};

async function scanPoint3d(source: ByteSource): Promise<Streamed> {
  const layout = await tableLayout(source);
  const roles = [...(COORD_FLAG.exec(layout.preamble.join('\n'))?.[1].toLowerCase() ?? 'xyzv')].slice(0, layout.width);
  const axes = ['x', 'y', 'z'].map((axis) => roles.indexOf(axis)).filter((index) => index >= 0);
  // The first line may name fewer columns than there are.
  const partial = layout.columns.every(({ name }) => !name)
    ? layout.preamble.find((text) => !isComment(text))
    : undefined;
  const given = fieldsOf(partial ?? '', ' ');
  const unnamed = (index: number): string => (roles[index] === 'v' ? 'value' : (roles[index] ?? `var${index}`));
  const names = distinctNames([
    MESH,
    ...layout.columns.map(({ name, index }) => name || given[index] || unnamed(index)),
  ]).slice(1);
  const columns = layout.columns.map(({ index }, i) => ({ index, name: names[i] }));
  const valuesFirst = columns.toSorted((a, b) => Number(axes.includes(a.index)) - Number(axes.includes(b.index)));
  return {
    info: {
      meshes: [{ name: MESH, spatialDimension: axes.length === 3 ? 3 : 2, domains: 1 }],
      variables: valuesFirst.map(({ name }) => scalarOn(MESH, name)),
    },
    notes: partial ? [] : layout.notes,
    read: (file, _, wanted) =>
      readPointTable(
        (indices) => readColumns(file, layout, indices),
        axes,
        columns.filter(({ name }) => wanted.includes(name)),
      ),
  };
}
