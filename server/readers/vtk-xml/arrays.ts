import type { StoredArray } from '../dataset/piece.ts';
import { binaryValues, byteLength, textValues, type ValueType } from '../dataset/stored-arrays.ts';
import { NUMBER_TYPES } from '../io/binary.ts';
import { quote, truncated } from '../io/failures.ts';
import { type ByteSource, readBytes, sliceSource } from '../io/input-file.ts';
import { parseCount, parseNumbers } from '../io/number-scanner.ts';
import { TextCursor } from '../io/text-cursor.ts';
import { CODECS } from './codecs.ts';
import { child, descendants, type XmlElement } from './elements.ts';
import { openPayload, type Packing, type Payload } from './payload.ts';

const OTHER_TYPE_NAMES = new Map<string, ValueType>([
  ['bit', 'bit'],
  ['char', 'int8'],
  ['idtype', 'int64'],
]);
const MAX_UNIT_BYTES = 2 ** 20;
const MAX_STRING_BYTES = 2 ** 20;
/** How much more than its mesh needs a compressed array may hold before it counts as a bomb. */
const SPARE_BYTES = 2 ** 20;

export function valueTypeOf(element: XmlElement): ValueType | undefined {
  const name = element.attributes.type?.trim().toLowerCase() ?? '';
  return Object.hasOwn(NUMBER_TYPES, name) ? (name as ValueType) : OTHER_TYPE_NAMES.get(name);
}

function formatOf(element: XmlElement): string {
  return element.attributes.format?.trim().toLowerCase() ?? 'ascii';
}

function packingOf({ attributes }: XmlElement): Packing {
  const { compressor = '', byte_order: order = 'LittleEndian', header_type: size = 'UInt32' } = attributes;
  const codec = compressor.replace(/[\\\s]/g, '');
  if (compressor && !CODECS.has(codec)) throw new Error(`the compressor ${quote(compressor)} is not supported`);
  if (!/^(?:Little|Big)Endian$/i.test(order)) throw new Error(`the byte order ${quote(order)} is unknown`);
  if (!/^U?Int(?:32|64)$/i.test(size)) throw new Error(`the header type ${quote(size)} is not supported`);
  return { codec, header: { type: size.endsWith('64') ? 'uint64' : 'uint32', littleEndian: /^l/i.test(order) } };
}

async function inlinePayload(text: ByteSource, packing: Packing): Promise<Payload> {
  const cursor = new TextCursor(text);
  await cursor.skipSpace();
  return openPayload(sliceSource(text, cursor.position), true, packing);
}

/** The length of an inline binary array, from its own header, so that a scan can jump over it. */
export async function inlineLength(
  file: ByteSource,
  element: XmlElement,
  start: number,
  root: XmlElement,
): Promise<number> {
  const vtkFile = child(root, 'VTKFile');
  if (!vtkFile || formatOf(element) !== 'binary') return 0;
  const text = sliceSource(file, start);
  // Wrapped text would be decoded whole, and a comment or child element may come first.
  const head = await readBytes(text, 0, Math.min(text.size, 1024));
  if (!/^\s*[A-Za-z\d+/=]{512}/.test(head.toString('latin1'))) return 0;
  return (await inlinePayload(text, packingOf(vtkFile))).storedBytes;
}

/** The arrays of one VTK XML file. */
export class XmlArrays {
  private constructor(
    private readonly vtkFile: XmlElement,
    private readonly appended?: { start: number; base64: boolean },
  ) {}

  static async of(file: ByteSource, vtkFile: XmlElement): Promise<XmlArrays> {
    const [section] = descendants(vtkFile, 'AppendedData');
    const stored = descendants(vtkFile, 'DataArray').filter((element) => formatOf(element) === 'appended');
    if (!section) return new XmlArrays(vtkFile);
    const cursor = new TextCursor(file, section.start);
    if (!(await cursor.skipTo(95)) && stored.length > 0) throw truncated('its appended data is missing');
    const encoding = section.attributes.encoding?.toLowerCase() ?? 'base64';
    if (encoding !== 'raw' && encoding !== 'base64')
      throw new Error(`the encoding ${quote(encoding)} is not supported`);
    const arrays = new XmlArrays(vtkFile, { start: cursor.position + 1, base64: encoding === 'base64' });
    // A writer fills the file in order, so it is whole if the array furthest in is.
    const offset = (element: XmlElement): number => Number(element.attributes.offset);
    const [last] = stored.sort((a, b) => offset(b) - offset(a));
    if (last) await arrays.payload(file, last);
    return arrays;
  }

  /** `tuples` is what the mesh calls for, where that is known. */
  array(element: XmlElement, tuples = Infinity): StoredArray {
    const { Name: name = '', NumberOfComponents: width, type: typeName = '' } = element.attributes;
    const components = Math.max(1, parseCount(width?.trim() || '1', `NumberOfComponents of ${quote(name)}`));
    const type = valueTypeOf(element);
    if (!type) throw new Error(`array ${quote(name)} has the type ${quote(typeName)}, which is not supported`);
    if (formatOf(element) === 'ascii')
      return { name, components, read: textValues((file) => text(file, element), type) };
    const { header, codec } = packingOf(this.vtkFile);
    const needed = byteLength(type, tuples * components);
    const locate = async (file: ByteSource): Promise<ByteSource> => {
      const { data } = await this.payload(file, element);
      if (codec && data.size > needed + SPARE_BYTES) {
        throw new Error(`compressed data claims ${data.size} bytes where the mesh needs ${needed}`);
      }
      return data;
    };
    const values = binaryValues(locate, type, header.littleEndian);
    const nothing = textValues((file) => file, type);
    return {
      name,
      components,
      read: (file, first, count, as) => (count > 0 ? values : nothing)(file, first, count, as),
    };
  }

  /** False where a writer has made a long array one compressed block, which every run would inflate anew. */
  async suitsRuns(file: ByteSource, element: XmlElement): Promise<boolean> {
    return formatOf(element) === 'ascii' || (await this.payload(file, element)).unitBytes <= MAX_UNIT_BYTES;
  }

  /** Strings are stored as bytes, each ended by a zero. */
  async strings(file: ByteSource, element: XmlElement): Promise<string[]> {
    const ascii = formatOf(element) === 'ascii';
    const source = ascii ? text(file, element) : (await this.payload(file, element)).data;
    if (source.size > MAX_STRING_BYTES) return [];
    const bytes = await readBytes(source, 0, source.size);
    return (ascii ? Buffer.from(parseNumbers(bytes.toString())) : bytes).toString().split('\0');
  }

  private payload(file: ByteSource, element: XmlElement): Promise<Payload> {
    const format = formatOf(element);
    if (format === 'binary') return inlinePayload(text(file, element), packingOf(this.vtkFile));
    if (format !== 'appended') throw new Error(`the array format ${quote(format)} is not supported`);
    if (!this.appended) throw truncated('its appended data is missing');
    const start = this.appended.start + parseCount(element.attributes.offset, "an appended array's offset");
    return openPayload(
      sliceSource(file, start, Math.max(0, file.size - start)),
      this.appended.base64,
      packingOf(this.vtkFile),
    );
  }
}

function text(file: ByteSource, { start, end }: XmlElement): ByteSource {
  return sliceSource(file, start, end - start);
}
