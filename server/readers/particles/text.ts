import { mode } from 'd3-array';
import { within } from '../io/failures.ts';
import { type ByteSource, readBytes, sliceSource } from '../io/input-file.ts';
import { forEachLine } from '../io/lines.ts';
import { NumberScanner, parseNumber } from '../io/number-scanner.ts';
import { namedAxes, timeColumn } from '../tables/columns.ts';
import { distinctNames, fieldNumber, fieldText, splitFields } from '../tables/fields.ts';
import { type TableLayout, tableLayout } from '../tables/layout.ts';
import { readColumns } from '../tables/rows.ts';
import { type Frame, type FrameList, PARTICLE, PARTICLE_NAMES, pointsOfAxes } from './frames.ts';

/** Neighbouring rows with the same time. */
interface Run {
  time: number;
  start: number;
  end: number;
  rows: number;
}

/** Either a row for each time, with x, y and z of every particle, or a row for each particle at each time. */
export async function scanText(source: ByteSource): Promise<FrameList> {
  const rows: { first: string; width: number }[] = [];
  await forEachLine(source, (line) => {
    const first = line.word();
    return parseNumber(first) === undefined || rows.push({ first, width: 1 + line.skip(Infinity) }) < 2;
  });
  const [one, two] = rows;
  const isWide = one && one.width > 4 && one.width % 3 === 1 && one.first !== two?.first;
  return isWide ? scanRowPerTime(source, one.width) : scanRowPerParticle(source, await tableLayout(source));
}

async function scanRowPerTime(source: ByteSource, width: number): Promise<FrameList> {
  const frames: Frame[] = [];
  let unfinished = 0;
  await forEachLine(source, (line) => {
    const time = parseNumber(line.word());
    if (time === undefined) return;
    const [start, length] = [line.base + line.position, line.end - line.position];
    const found = 1 + line.skip(Infinity);
    if (found > width) throw new Error(`a row has ${found} columns where the others have ${width}`);
    if (found < width) return void unfinished++;
    frames.push({
      time,
      async read(file) {
        const points = new Float64Array(width - 1);
        new NumberScanner(await readBytes(file, start, length)).fill(points);
        return { points, columns: [] };
      },
    });
  });
  return { frames, columns: [], notes: unfinishedNotes(unfinished) };
}

async function scanRowPerParticle(source: ByteSource, layout: TableLayout): Promise<FrameList> {
  const time = timeColumn(layout.columns) ?? layout.columns[0];
  const named = namedAxes(layout.columns);
  const axes = named.length === 3 ? named : layout.columns.filter(({ index }) => index > time.index).slice(0, 3);
  if (axes.length < 3) throw new Error('a row of particles needs a time, x, y and z');
  const others = layout.columns.filter((column) => column !== time && !axes.includes(column));
  const columns = distinctNames(
    others.map(({ name, index }) => (PARTICLE_NAMES.test(name) ? PARTICLE : name || `var0${index}`)),
  );
  const runs = await runsOf(source, layout, time.index);
  const usual = mode(runs, ({ rows }) => rows);
  if (usual === 1 && runs.length > 1) throw new Error('each time has one row, but its particles must stand together');
  // Known only by their places, the particles must all be there. A restart may write its first time a second time.
  const count = columns.includes(PARTICLE) ? 0 : usual;
  const frames = runs
    .filter(({ rows }) => rows >= count)
    .map(
      ({ time, start, end }): Frame => ({
        time,
        async read(file) {
          const indices = [...axes, ...others].map(({ index }) => index);
          const reading = readColumns(sliceSource(file, start, end - start), { ...layout, firstLine: 1 }, indices);
          const values = (await within(`the rows of time ${time}`, reading)).map((all) => all.subarray(-count));
          return { points: await pointsOfAxes(values.slice(0, 3)), columns: values.slice(3) };
        },
      }),
    );
  return { frames, columns, notes: [...layout.notes, ...unfinishedNotes(runs.length - frames.length)] };
}

async function runsOf(source: ByteSource, layout: TableLayout, timeIndex: number): Promise<Run[]> {
  const runs: Run[] = [];
  const bounds: number[] = [];
  const least = (layout.columns.at(-1)?.index ?? 0) + 1;
  let [spelling, time]: [Buffer, number | undefined] = [Buffer.alloc(0), undefined];
  await forEachLine(source, ({ bytes, position, end, base, number }) => {
    if (number < layout.firstLine || splitFields(bytes, position, end, layout.delimiter, bounds) < least) return;
    const [from, to] = [bounds[2 * timeIndex], bounds[2 * timeIndex + 1]];
    if (spelling.length !== to - from || spelling.some((byte, at) => byte !== bytes[from + at])) {
      spelling = Buffer.from(bytes.subarray(from, to));
      time = fieldNumber(fieldText(bytes, from, to), layout.decimalComma);
    }
    if (time === undefined) return;
    if (runs.at(-1)?.time !== time) runs.push({ time, start: base + position, end: 0, rows: 0 });
    runs[runs.length - 1].end = base + end;
    runs[runs.length - 1].rows++;
  });
  return runs;
}

function unfinishedNotes(count: number): string[] {
  return count > 0 ? [`${count} of the times are passed over, since they lack some of the particles.`] : [];
}
