import { NUMBER_TYPES, type NumberType } from '../io/binary.ts';
import { quote, truncated } from '../io/failures.ts';
import { type ByteSource, readUpTo, sliceSource } from '../io/input-file.ts';
import { forEachLine } from '../io/lines.ts';
import { parseCount } from '../io/number-scanner.ts';
import { TextCursor } from '../io/text-cursor.ts';

export interface PlyProperty {
  name: string;
  type: NumberType;
  /** The type of a list's length; absent for a single value. */
  lengthType?: NumberType;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

interface PlyHeader {
  encoding: string;
  elements: PlyElement[];
  bytes: number;
  lines: number;
}

/** Takes one property of one record. `values` is reused and holds `length` numbers. */
export type PlyVisitor = (property: PlyProperty, record: number, values: Float64Array, length: number) => void;

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'];
const MAX_HEADER_LINES = 10_000;
const MAX_LIST_LENGTH = 2 ** 24;
const WINDOW_BYTES = 2 ** 20;
const GETTERS: Record<NumberType, (view: DataView, at: number, little: boolean) => number> = {
  int8: (view, at) => view.getInt8(at),
  uint8: (view, at) => view.getUint8(at),
  int16: (view, at, little) => view.getInt16(at, little),
  uint16: (view, at, little) => view.getUint16(at, little),
  int32: (view, at, little) => view.getInt32(at, little),
  uint32: (view, at, little) => view.getUint32(at, little),
  int64: (view, at, little) => Number(view.getBigInt64(at, little)),
  uint64: (view, at, little) => Number(view.getBigUint64(at, little)),
  float32: (view, at, little) => view.getFloat32(at, little),
  float64: (view, at, little) => view.getFloat64(at, little),
};
const TYPE_NAMES = new Map(
  Object.entries({
    char: 'int8',
    uchar: 'uint8',
    short: 'int16',
    ushort: 'uint16',
    int: 'int32',
    uint: 'uint32',
    float: 'float32',
    double: 'float64',
  }),
);

function typeOf(name = ''): NumberType {
  const type = TYPE_NAMES.get(name.toLowerCase()) ?? name.toLowerCase();
  if (!Object.hasOwn(NUMBER_TYPES, type)) throw new Error(`the PLY type ${quote(name)} is unknown`);
  return type as NumberType;
}

export async function readPlyHeader(file: ByteSource): Promise<PlyHeader> {
  const cursor = new TextCursor(file);
  await cursor.skipSpace();
  if ((await cursor.line()).toLowerCase() !== 'ply') throw new Error('it does not begin with "ply"');
  const header: PlyHeader = { encoding: '', elements: [], bytes: 0, lines: 1 };
  for (;;) {
    if (cursor.atEnd || ++header.lines > MAX_HEADER_LINES) throw truncated('its header has no end_header');
    const [first, ...words] = (await cursor.line()).split(/\s+/);
    const keyword = first.toLowerCase();
    if (keyword === 'end_header') break;
    if (keyword === 'format') header.encoding = words[0]?.toLowerCase();
    else if (keyword === 'element') {
      header.elements.push({
        name: words[0]?.toLowerCase(),
        count: parseCount(words[1], "an element's count"),
        properties: [],
      });
    } else if (keyword === 'property') {
      const list = words[0]?.toLowerCase() === 'list';
      const [type, name = ''] = words.slice(list ? 2 : 0);
      header.elements
        .at(-1)
        ?.properties.push({ name, type: typeOf(type), lengthType: list ? typeOf(words[1]) : undefined });
    } else if (!/^(?:comment.*|obj_info|)$/.test(keyword)) throw new Error(`${quote(first)} is not a PLY keyword`);
  }
  if (!ENCODINGS.includes(header.encoding))
    throw new Error(`the PLY format ${quote(header.encoding ?? '')} is unknown`);
  const elements = header.elements.filter(({ count, properties }) => count > 0 && properties.length > 0);
  const leastBytes = ({ type, lengthType }: PlyProperty): number =>
    header.encoding === 'ascii' ? 2 : NUMBER_TYPES[lengthType ?? type].bytes;
  const least = elements.reduce(
    (sum, { count, properties }) => sum + count * properties.reduce((n, p) => n + leastBytes(p), 0),
    0,
  );
  if (cursor.position + least > file.size + 1) throw truncated('it holds fewer elements than its header says');
  return { ...header, elements, bytes: cursor.position };
}

export function readPlyRecords(file: ByteSource, header: PlyHeader, visit: PlyVisitor): Promise<void> {
  return (header.encoding === 'ascii' ? readTextRecords : readBinaryRecords)(
    sliceSource(file, header.bytes),
    header,
    visit,
  );
}

/** Room for a list of the length that the file gave. */
function fitting(values: Float64Array<ArrayBuffer>, length: number): Float64Array<ArrayBuffer> {
  if (!(Number.isInteger(length) && length >= 0 && length <= MAX_LIST_LENGTH))
    throw new Error(`a list claims ${length} entries`);
  return length <= values.length ? values : new Float64Array(length);
}

async function readTextRecords(body: ByteSource, { elements, lines }: PlyHeader, visit: PlyVisitor): Promise<void> {
  let values = new Float64Array(1);
  let element = 0;
  let record = 0;
  await forEachLine(
    body,
    (line) => {
      if (element === elements.length) return false;
      for (const property of elements[element].properties) {
        const length = !property.lengthType ? 1 : line.fill(values, 0, 1) === 1 ? values[0] : 1;
        values = fitting(values, length);
        if (line.fill(values, 0, length) < length) throw new Error(`${quote(property.name)} is missing or cut short`);
        visit(property, record, values, length);
      }
      if (++record === elements[element].count) [element, record] = [element + 1, 0];
      return true;
    },
    lines + 1,
  );
  if (element < elements.length) throw truncated(`it ends within its ${quote(elements[element].name)} elements`);
}

async function readBinaryRecords(
  body: ByteSource,
  { elements, encoding }: PlyHeader,
  visit: PlyVisitor,
): Promise<void> {
  const little = encoding === 'binary_little_endian';
  let values = new Float64Array(1);
  let view: DataView = new DataView(new ArrayBuffer(0));
  let base = 0;
  let at = 0;
  const refill = async (needed: number): Promise<void> => {
    base += at;
    at = 0;
    view = new DataView((await readUpTo(body, base, Math.max(needed, WINDOW_BYTES))).buffer);
    if (view.byteLength < needed) throw truncated('it holds fewer elements than its header says');
  };
  const take = (type: NumberType): number => {
    const value = GETTERS[type](view, at, little);
    at += NUMBER_TYPES[type].bytes;
    return value;
  };
  for (const { count, properties } of elements) {
    for (let record = 0; record < count; record++) {
      for (const property of properties) {
        const { type, lengthType } = property;
        if (lengthType && at + NUMBER_TYPES[lengthType].bytes > view.byteLength)
          await refill(NUMBER_TYPES[lengthType].bytes);
        const length = lengthType ? take(lengthType) : 1;
        values = fitting(values, length);
        const bytes = length * NUMBER_TYPES[type].bytes;
        if (at + bytes > view.byteLength) await refill(bytes);
        for (let i = 0; i < length; i++) values[i] = take(type);
        visit(property, record, values, length);
      }
    }
  }
}
