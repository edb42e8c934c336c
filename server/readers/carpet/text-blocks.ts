import type { ByteSource } from '../io/input-file.ts';
import { TextCursor } from '../io/text-cursor.ts';

/** The rows that CarpetIOASCII writes for one component at one iteration. */
export interface TextBlock {
  /** As Carpet's HDF5 output names it, after the variable. */
  place: string;
  iteration: number;
  map: number;
  time: number;
  /** Its bytes in the file. */
  start: number;
  end: number;
  /** Along each of the file's axes, the first of which varies fastest. */
  size: number[];
  origin: number[];
  spacing: number[];
}

export interface TextIndex {
  /** The column of each, counted from 0. */
  variables: Map<string, number>;
  blocks: TextBlock[];
}

interface Rows {
  /** The columns that are the same in all of them, as they are written. */
  prefix: string;
  /** What the comments before them say. The compact format has no columns for these. */
  said: Record<string, number>;
  start: number;
  end: number;
  count: number;
  first: string;
  second?: string;
  last: string;
}

/** The columns where the header has been left out. */
const USUAL_COLUMNS = ['it', 'tl', 'rl', 'c', 'ml', 'ix', 'iy', 'iz', 'time', 'x', 'y', 'z', 'data'];

const numbered = (line: string): Map<string, number> =>
  new Map([...line.matchAll(/\s(\d+):(\S+)/g)].map(([, number, name]) => [name, Number(number) - 1]));

const SAID = { rl: /refinement level (\d+)/, ml: /multigrid level (\d+)/, map: /map (\d+)/, c: /component (\d+)/ };

const saidBy = (line: string): Rows['said'] =>
  Object.fromEntries(Object.entries(SAID).map(([name, pattern]) => [name, Number(pattern.exec(line)?.[1] ?? 0)]));

/** Finds the blocks and parses none of their values. An iteration that is still being written is left out. */
export async function indexText(
  source: ByteSource,
  { stem, axes }: { stem: string; axes: string },
  mostIterations = Infinity,
): Promise<TextIndex> {
  let columns = new Map(USUAL_COLUMNS.map((name, at) => [name, at]));
  let variables: Map<string, number> | undefined;
  const found: Rows[] = [];
  const iterations = new Set<number>();
  let rows: Rows | undefined;
  let said: Rows['said'] = {};
  let blankLines = 0;
  const cursor = new TextCursor(source);
  while (!cursor.atEnd && iterations.size <= mostIterations) {
    const offset = cursor.position;
    const text = (await cursor.lines()).toString('latin1');
    for (let start = 0, end = 0; start < text.length && iterations.size <= mostIterations; start = end + 1) {
      end = text.indexOf('\n', start);
      if (end < 0) end = text.length;
      const line = text.slice(start, end);
      if (rows && line.startsWith(rows.prefix)) {
        rows.second ??= line;
        rows.last = line;
        rows.end = offset + end;
        rows.count++;
        blankLines = 0;
      } else if (/^\s*\d/.test(line)) {
        const prefix = new RegExp(`^\\s*(\\S+\\s+){${columns.get('ix') ?? 1}}`).exec(line)?.[0];
        rows = {
          prefix: prefix ?? line,
          said,
          start: offset + start,
          end: offset + end,
          count: 1,
          first: line,
          last: line,
        };
        found.push(rows);
        iterations.add(Number.parseInt(line, 10));
        blankLines = 0;
      } else if (/^#\s*column format:/.test(line)) columns = numbered(line);
      else if (/^#\s*data columns:/.test(line)) variables = numbered(line);
      else if (/^#\s*refinement level/.test(line)) [rows, said] = [undefined, saidBy(line)];
      else if (/^#?\s*$/.test(line)) blankLines++;
    }
  }
  const lacking = ['it', 'time', 'data', ...[...axes].flatMap((axis) => [axis, `i${axis}`])].find(
    (name) => !columns.has(name),
  );
  if (lacking) throw new Error(`its header names no column ${lacking}`);
  const blocks = found.map((one) => blockOf(one, columns, axes));
  const iterationOf = ({ first }: Rows): number => Number.parseInt(first, 10);
  const spoilt = new Set(found.filter((_, at) => !blocks[at]).map(iterationOf));
  // A blank line follows each row of a plane, and one more each component.
  if (found.length > 0 && blankLines < Math.min(2, axes.length)) spoilt.add(iterationOf(found[found.length - 1]));
  return {
    variables: variables ?? new Map([[stem, columns.get('data') as number]]),
    blocks: blocks.flatMap((block) => (block && !spoilt.has(block.iteration) ? block : [])),
  };
}

/** Undefined unless the rows fill a box. */
function blockOf(rows: Rows, columns: Map<string, number>, axes: string): TextBlock | undefined {
  const [first, second, last] = [rows.first, rows.second ?? rows.first, rows.last].map((line) => {
    const words = line.trim().split(/\s+/);
    return (name: string): number =>
      Number(words[columns.get(name) ?? words.length] ?? (columns.has(name) ? Number.NaN : (rows.said[name] ?? 0)));
  });
  const along = (measure: (axis: string, at: number) => number): number[] => [...axes].map(measure);
  // Indices count the points of the finest level that there could be.
  const stride = Math.max(1, ...along((axis) => second(`i${axis}`) - first(`i${axis}`)));
  const size = along((axis) => (last(`i${axis}`) - first(`i${axis}`)) / stride + 1);
  if (
    size.reduce((total, count) => total * count) !== rows.count ||
    !size.every((count) => Number.isInteger(count) && count > 0)
  )
    return undefined;
  const steps = along((axis, at) => (last(axis) - first(axis)) / (size[at] - 1));
  const { start, end } = rows;
  const map = first('map');
  return {
    place: `it=${first('it')} tl=${first('tl')} ml=${first('ml')} m=${map} rl=${first('rl')} c=${first('c')}`,
    iteration: first('it'),
    time: first('time'),
    map,
    start,
    end,
    size,
    origin: along(first),
    spacing: steps.map((step) => step || steps.find(Boolean) || 1),
  };
}
