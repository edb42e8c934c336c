import { curveBlock } from '../assembly/curves.ts';
import { scalarOn } from '../assembly/scalars.ts';
import { type Streamed, streamedOpener } from '../dataset/streamed.ts';
import { type ByteSource, headText, sliceSource } from '../io/input-file.ts';
import { forEachLine, GrowingArray } from '../io/lines.ts';
import { parseNumber } from '../io/number-scanner.ts';
import type { Format } from '../types.ts';
import { distinctNames } from './fields.ts';

interface StoredCurve {
  name: string;
  start: number;
  end: number;
  firstLine: number;
}

const MAX_CURVES = 100_000;

export const CURVES: Format = {
  name: 'Curve',
  extensions: ['.curve', '.ultra', '.ult', '.u'],
  recognises: (head, path) => !/\.(?:csv|3d)$/i.test(path) && namedBlocks(head) > 1,
  resembles: (head) => namedBlocks(head) > 0,
  open: streamedOpener('Curve', scanCurves),
};

/** How many differently named runs of x y lines the text has, if it has nothing else. */
function namedBlocks(head: Uint8Array): number {
  const lines = headText(head)
    .split(/[\r\n]+/)
    .slice(0, -1)
    .map((text) => text.trim())
    .filter(Boolean);
  const isPair = (text = ''): boolean =>
    /^\S+\s+\S+$/.test(text) && text.split(/\s+/).every((word) => parseNumber(word) !== undefined);
  if (!lines.every((text) => text[0] === '#' || isPair(text))) return 0;
  return new Set(lines.filter((text, i) => text[0] === '#' && isPair(lines[i + 1]))).size;
}

async function scanCurves(source: ByteSource): Promise<Streamed> {
  const stored: StoredCurve[] = [];
  const stamp: { time?: number; cycle?: number } = {};
  let name = 'curve';
  let current: StoredCurve | undefined;
  await forEachLine(source, (line) => {
    const first = String.fromCharCode(line.peek() ?? 0);
    if (first === '#' || first === '%') {
      const text = line.text
        .replace(/^[#%]+/, '')
        .replace(/[\0\u00a0]/g, ' ')
        .trim();
      const [, key, value] = /^(TIME|CYCLE)\s+(\S+)$/i.exec(text) ?? [];
      const number = parseNumber(value ?? '');
      if (Number.isFinite(number)) stamp[key.toLowerCase() as keyof typeof stamp] ??= number;
      else if (text !== '') {
        name = text.replaceAll('(', '<').replaceAll(')', '>');
        current = undefined;
      }
    } else if (first.toLowerCase() === 'e' && /^end$/i.test(line.text)) current = undefined;
    else if (current) current.end = line.base + line.end;
    else {
      current = { name, start: line.base + line.position, end: line.base + line.end, firstLine: line.number };
      if (stored.push(current) > MAX_CURVES) throw new Error(`it has more than the limit of ${MAX_CURVES} curves`);
    }
  });
  if (stored.length === 0) throw new Error('it has no curve with any points');
  const names = distinctNames(stored.map((curve) => curve.name));
  return {
    info: {
      ...stamp,
      meshes: names.map((curve) => ({ name: curve, spatialDimension: 1, domains: 1 })),
      variables: names.map((curve) => scalarOn(curve, curve)),
    },
    read: async (file, mesh) => curveBlock(mesh, ...(await readCurve(file, stored[names.indexOf(mesh)]))),
  };
}

async function readCurve(
  file: ByteSource,
  { start, end, firstLine }: StoredCurve,
): Promise<[Float64Array, Float64Array]> {
  const xs = new GrowingArray(Float64Array);
  const ys = new GrowingArray(Float64Array);
  const pair = new Float64Array(2);
  await forEachLine(
    sliceSource(file, start, end - start),
    (line) => {
      if (line.peek() === 35 || line.peek() === 37) return;
      if (xs.length > ys.length) throw new Error('a point follows one that has no y');
      for (let at = line.position; at < line.end; at++) {
        if (line.bytes[at] === 44) line.bytes[at] = 32;
        else if (line.bytes[at] === 35 && line.bytes[at - 1] <= 32) line.end = at;
      }
      const count = line.fill(pair);
      if (count === 0 || line.peek() !== undefined) throw new Error('a point is not two numbers, x and y');
      xs.push(pair[0]);
      if (count === 2) ys.push(pair[1]);
    },
    firstLine,
  );
  const [x, y] = [xs.finish(), ys.finish()];
  // A last x with no y makes the others the edges of zones.
  if (x.length > y.length) return [y.map((_, i) => (x[i] + x[i + 1]) / 2), y];
  const isNew = (_: number, i: number): boolean => x[i] !== x[i - 1] || y[i] !== y[i - 1];
  return [x.filter(isNew), y.filter(isNew)];
}
