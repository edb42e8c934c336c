import { extent } from 'd3-array';
import { withoutGhosts } from '../mesh/extract.ts';
import { zoneCenters } from '../mesh/measures/sizes.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Field } from '../mesh/types.ts';
import {
  type Chunks,
  type Column,
  type Content,
  columnsOf,
  commonCentering,
  componentOf,
  numberAt,
} from './content.ts';

/* VisIt's formats with one row for each node, or for each zone at its centre. */

function tableOf({ block: stored, fields }: Content, format: string): { places: Column[]; columns: Column[] } {
  const block = withoutGhosts(stored);
  const points = commonCentering(fields, format) === 'zone' ? zoneCenters(block.mesh) : pointsOf(block.mesh);
  return {
    places: [...'xyz'].map((name, axis) => [name, componentOf(points, 3, axis)]),
    columns: fields.flatMap(([name]) => columnsOf([name, block.fields.get(name) as Field])),
  };
}

function* rows(columns: Column[], separator: string, prefix = ''): Chunks {
  for (let row = 0; row < (columns[0]?.[1].length ?? 0); row++)
    yield `${prefix}${columns.map(([, values]) => numberAt(values, row)).join(separator)}\n`;
}

/** The counts, the names, each column's range, then the rows. */
export function* xmdv(content: Content): Chunks {
  const { places, columns } = tableOf(content, 'Xmdv');
  const all = [...(content.coordinates === false ? [] : places), ...columns];
  yield `${all.length} ${places[0][1].length} 1\n`;
  for (const [name] of all) yield `${name}\n`;
  for (const [, values] of all) {
    const [least = 0, greatest = 0] = extent(values);
    yield `${least}\t${greatest}\t10\n`;
  }
  yield* rows(all, '\t');
}

/** A format for atoms, whose element is unknown here. */
export function* xyz(content: Content): Chunks {
  const { places, columns } = tableOf(content, 'XYZ');
  yield `  ${places[0][1].length}\n${[...places, ...columns].map(([name]) => name).join(' ')}\n`;
  yield* rows([...places, ...columns], '\t', '?\t');
}

/** Each variable against x, or against its row's number if the mesh is no curve. */
export function* curves(content: Content): Chunks {
  const { cycle, time, comment = '#' } = content;
  if (cycle !== undefined) yield `${comment} CYCLE ${cycle}\n`;
  if (time !== undefined) yield `${comment} TIME ${time}\n`;
  for (const field of content.fields) {
    const { places, columns } = tableOf({ ...content, fields: [field] }, 'Curve2D');
    const x = content.dimensions.shown === 1 ? places[0][1] : Uint32Array.from(places[0][1], (_, row) => row);
    for (const column of columns) {
      yield `${comment} ${column[0].replace(/^operators\/.*\//, '')}\n`;
      yield* rows([['x', x], column], ' ');
    }
  }
}
