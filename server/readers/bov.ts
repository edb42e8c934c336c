import type { Vec3 } from '../../shared/values.ts';
import { describeDataset, oneStep, readPiece } from './dataset/database.ts';
import { uniformGrid } from './dataset/grids.ts';
import type { Dataset, Piece, StoredArray } from './dataset/piece.ts';
import { binaryValues, byteLength } from './dataset/stored-arrays.ts';
import { besideIndex } from './indexes/steps.ts';
import type { NumberType } from './io/binary.ts';
import { cannotRead, quote } from './io/failures.ts';
import { headText, readText, sliceSource, withFile } from './io/input-file.ts';
import { parseCount, parseNumbers } from './io/number-scanner.ts';
import type { Format, Step } from './types.ts';

const DATA_FORMATS: [RegExp, NumberType][] = [
  [/^(?:BYTE|CHAR|UCHAR)S?$/i, 'uint8'],
  [/^SHORTS?$/i, 'int16'],
  [/^USHORT$/i, 'uint16'],
  [/^INT(?:EGER)?S?$/i, 'int32'],
  [/^UINT$/i, 'uint32'],
  [/^(?:FLOAT|REAL)S?$/i, 'float32'],
  [/^DOUBLES?$/i, 'float64'],
];

/** Brick of values: a text header that names a file of raw numbers on a uniform grid. */
export const BOV: Format = {
  name: 'BOV',
  extensions: ['.bov'],
  recognises: (head) =>
    ['FILE', 'SIZE'].every((key) => new RegExp(`^[ \\t]*DATA[_ ]${key}:`, 'm').test(headText(head))),
  open: async (path) => oneStep('BOV', () => bovStep(path)),
};

class Header {
  private readonly entries = new Map<string, string>();

  constructor(text: string) {
    for (const [, key, value] of text.matchAll(/^[ \t]*(\w[\w ]{0,40}):(.*)/gm)) {
      const bare = value
        .replace(/\s#.*/, '')
        .trim()
        .replace(/^"(.*)"$/, '$1');
      this.entries.set(key.trim().toUpperCase().replaceAll(' ', '_'), bare);
    }
  }

  text(key: string, fallback?: string): string {
    const value = this.entries.get(key) || fallback;
    if (value === undefined) throw new Error(`it has no ${key}`);
    return value;
  }

  numbers(key: string, length: number, fallback?: number[]): number[] {
    if (fallback && !this.entries.has(key)) return fallback;
    const values = parseNumbers(this.text(key));
    if (values.length !== length) throw new Error(`its ${key} is not ${length} number${length > 1 ? 's' : ''}`);
    return values;
  }

  choice(key: string, fallback: string, choices: RegExp): string {
    const value = this.text(key, fallback).toUpperCase();
    if (!choices.test(value)) throw new Error(`its ${key} of ${quote(value)} is not supported`);
    return value;
  }
}

/** With a minimum or maximum in the header, bytes stand for values spread evenly between them. */
function scaled(stored: StoredArray['read'], header: Header): StoredArray['read'] {
  const [min, max] = ['MIN', 'MAX'].map(
    (end) => header.numbers(`VARIABLE_${end}`, 1, header.numbers(`VARIABLE_PALETTE_${end}`, 1, []))[0],
  );
  if (min === undefined && max === undefined) return stored;
  const [low, high] = [min ?? 0, max ?? 1];
  return (async (file, first, count) =>
    (await stored(file, first, count, Float64Array)).map(
      (byte) => low + ((high - low) * byte) / 255,
    )) as StoredArray['read'];
}

function layoutOf(header: Header): { dataset: Dataset; bytes: number } {
  const size = header.numbers('DATA_SIZE', 3);
  if (!size.every((n) => Number.isInteger(n) && n > 0)) throw new Error('its DATA_SIZE is not three positive counts');
  const divided = header.numbers('DATA_BRICKLETS', 3, size).some((n, axis) => n !== size[axis]);
  if (divided && header.text('DIVIDE_BRICK', 'false').toLowerCase() !== 'true') {
    throw new Error('DATA_BRICKLETS in separate files (without DIVIDE_BRICK) are not supported');
  }
  const formatName = header.text('DATA_FORMAT', 'FLOAT');
  const type = DATA_FORMATS.find(([pattern]) => pattern.test(formatName))?.[1];
  if (!type) throw new Error(`its DATA_FORMAT of ${quote(formatName)} is not supported`);
  const width = header.text('DATA_COMPONENTS', '1');
  const components = /^complex$/i.test(width) ? 2 : Math.max(1, parseCount(width, 'DATA_COMPONENTS'));
  const zonal = header.choice('CENTERING', 'NODAL', /^(?:ZON|NOD)/).startsWith('ZON');
  const littleEndian = header.choice('DATA_ENDIAN', 'LITTLE', /^(?:LITTLE|BIG)/).startsWith('LITTLE');
  const offset = parseCount(header.text('BYTE_OFFSET', '0'), 'BYTE_OFFSET');
  const lengths = header.numbers('BRICK_SIZE', 3, [1, 1, 1]);
  // A brick one value deep is two-dimensional.
  const dimensions = size.map((n, axis) => (zonal && !(axis === 2 && n === 1) ? n + 1 : n)) as Vec3;
  const spacing = lengths.map((length, axis) => length / Math.max(1, dimensions[axis] - 1));
  const stored = binaryValues((file) => sliceSource(file, offset), type, littleEndian);
  const array = {
    name: header.text('VARIABLE', 'var'),
    components,
    read: type === 'uint8' ? scaled(stored, header) : stored,
  };
  const piece: Piece = {
    ...uniformGrid({ dimensions, spacing, origin: header.numbers('BRICK_ORIGIN', 3, [0, 0, 0]) }),
    attributes: [{ centering: zonal ? 'zone' : 'node', array }],
  };
  const [time, cycle] = ['TIME', 'CYCLE'].map((key) => header.numbers(key, 1, [])[0]);
  return {
    dataset: { pieces: [piece], notes: [], time, cycle },
    bytes: offset + byteLength(type, size[0] * size[1] * size[2] * components),
  };
}

async function bovStep(path: string): Promise<Step> {
  const header = new Header(await readText(path));
  const name = header.text('DATA_FILE');
  if (/\.gz$/i.test(name)) throw new Error('a gzip-compressed DATA_FILE is not supported');
  const dataPath = besideIndex(path, name);
  const { dataset, bytes } = layoutOf(header);
  const described = await withFile(dataPath, (file) => {
    if (file.size < bytes)
      throw cannotRead(dataPath, `it is truncated: ${path} calls for ${bytes} bytes and it has ${file.size}`);
    if (file.size > bytes + 8)
      dataset.notes.push(`${name} has ${file.size - bytes} more bytes than the header calls for.`);
    return describeDataset(dataset, file);
  });
  const [{ bounds, dimensions }] = described.pieces;
  return {
    ...described.step,
    domain: async () => ({
      bounds,
      dimensions,
      read: (request) => withFile(dataPath, (file) => readPiece(described, 0, file, request), request.signal),
    }),
  };
}
