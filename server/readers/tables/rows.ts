import type { Block } from '../../mesh/types.ts';
import { nodalField } from '../assembly/scalars.ts';
import { pointMesh } from '../dataset/cells.ts';
import { allocate } from '../io/binary.ts';
import { quote } from '../io/failures.ts';
import type { ByteSource } from '../io/input-file.ts';
import { forEachLine, GrowingArray, type Line } from '../io/lines.ts';
import { fieldNumber, fieldText, isComment, isMissing, splitFields } from './fields.ts';
import type { TableLayout } from './layout.ts';

const one = new Float64Array(1);

function startsLikeNumber(byte: number): boolean {
  return (byte >= 48 && byte <= 57) || byte === 45 || byte === 46 || byte === 43;
}

function valueAt(line: Line, start: number, end: number, decimalComma: boolean): number {
  if (
    !decimalComma &&
    end > start &&
    line.bytes[end - 1] >= 48 &&
    line.bytes[end - 1] <= 57 &&
    startsLikeNumber(line.bytes[start])
  ) {
    line.position = start;
    line.end = end;
    line.fill(one);
    if (line.position === end) return one[0];
  }
  const text = fieldText(line.bytes, start, end);
  const value = isMissing(text) ? Number.NaN : fieldNumber(text, decimalComma);
  if (value === undefined) throw new Error(`${quote(text)} stands where a number should`);
  return value;
}

/** The columns at the given field indices. An empty cell is NaN. */
export async function readColumns(file: ByteSource, layout: TableLayout, indices: number[]): Promise<Float64Array[]> {
  const { delimiter, decimalComma, width, firstLine } = layout;
  const preamble = new Set(layout.preamble.map((text) => text.trim()));
  const least = (layout.columns.at(-1)?.index ?? 0) + 1;
  const columns = indices.map(() => new GrowingArray(Float64Array));
  const bounds: number[] = [];
  await forEachLine(file, (line) => {
    if (line.number < firstLine) return;
    const { bytes, position, end } = line;
    if (!startsLikeNumber(line.peek() ?? 0)) {
      const text = line.text.replace(/^\ufeff/, '');
      if (isComment(text) || preamble.has(text) || /^[\s,;|"]*$/.test(text)) return;
    }
    let count = splitFields(bytes, position, end, delimiter, bounds);
    while (count > width && bounds[2 * count - 2] === bounds[2 * count - 1]) count--;
    if (count < least || count > width) {
      // A running simulation leaves its last row unfinished.
      if (count < least && line.base + end === file.size) return;
      throw new Error(`a row has ${count} columns where the others have ${width}`);
    }
    for (let i = 0; i < indices.length; i++) {
      columns[i].push(valueAt(line, bounds[2 * indices[i]], bounds[2 * indices[i] + 1], decimalComma));
    }
  });
  return columns.map((column) => column.finish());
}

/** Gives the columns at these field indices. */
export type ColumnReader = (indices: number[]) => Promise<Float64Array[]>;

/** One point per row. `axes` are the field indices of x and, where there are any, y and z. */
export async function readPointTable(
  read: ColumnReader,
  axes: number[],
  wanted: TableLayout['columns'],
): Promise<Omit<Block, 'domain'>> {
  const columns = await read([...axes, ...wanted.map(({ index }) => index)]);
  const points = allocate(Float64Array, 3 * columns[0].length);
  for (let axis = 0; axis < axes.length; axis++) {
    for (let row = 0; row < columns[axis].length; row++) points[3 * row + axis] = columns[axis][row];
  }
  const fields = new Map(wanted.map(({ name }, i) => [name, nodalField(columns[axes.length + i])]));
  return { mesh: pointMesh(points), fields };
}
