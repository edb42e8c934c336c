import { concatenated, inMemory, type LazyArray, lazyArray, readAll, strided } from '../assembly/lazy-array.ts';
import { fitsIn, product, type Selection } from '../assembly/selection.ts';
import type { Dataset } from '../hdf5/file.ts';
import { allocate, NUMBER_TYPES, type NumberType, readBinary } from '../io/binary.ts';
import { quote } from '../io/failures.ts';
import { withFile } from '../io/input-file.ts';
import { NumberScanner, parseCount, parseNumbers } from '../io/number-scanner.ts';
import type { XdmfDocument } from './document.ts';
import { evaluateFunction } from './functions.ts';
import { attributeOf, type Element, keywordOf } from './xml.ts';

export interface DataItem extends LazyArray {
  /** Slowest axis first. */
  shape: number[];
  /** The HDF5 dataset that it is the whole of. */
  dataset?(): Promise<Dataset>;
}

/** How many items one array may be made of. References could otherwise double it at every level. */
const MAX_PARTS = 2000;

export function dimensionsOf(element: Element, ...names: string[]): number[] | undefined {
  return attributeOf(element, ...names)
    ?.split(/[\s,]+/)
    .map((size) => parseCount(size, `a dimension of a ${element.name}`));
}

/** The arrays directly inside an element. Only headers are read, and those only where the XML does not say enough. */
export async function itemsOf(
  document: XdmfDocument,
  parent: Element,
  budget = { parts: MAX_PARTS },
): Promise<DataItem[]> {
  const items: DataItem[] = [];
  for (const name of ['DataItem', 'DataStructure', 'DataTransform']) {
    for (const element of await document.children(parent, name)) {
      if (--budget.parts < 0) throw new Error(`an array is made of more than the limit of ${MAX_PARTS} DataItems`);
      items.push(await itemOf(document, element, () => itemsOf(document, element, budget)));
    }
  }
  return items;
}

async function itemOf(document: XdmfDocument, element: Element, inner: () => Promise<DataItem[]>): Promise<DataItem> {
  const declared = dimensionsOf(element, 'dimensions');
  const shaped = (array: LazyArray, otherwise = [array.length]): DataItem => ({
    ...array,
    shape: declared && product(declared) === array.length ? declared : otherwise,
  });
  const given = keywordOf(element, 'itemtype', 'type') ?? 'uniform';
  const kind = element.children.length === 0 && /^(u?int|float|double|u?char)$/.test(given) ? 'uniform' : given;
  if (kind === 'uniform') return storedItem(document, element, declared);
  const parts = await inner();
  if (kind === 'collection' || kind === 'tree') return shaped(concatenated(parts));
  if (kind === 'function') {
    return shaped(evaluateFunction(attributeOf(element, 'function') ?? (await document.text(element)), parts));
  }
  if (kind !== 'hyperslab' && kind !== 'coordinates') throw new Error(`the ItemType ${quote(kind)} is not supported`);
  const [choice, source] = parts;
  if (!source) throw new Error(`a ${kind} item needs two DataItems`);
  if (kind === 'coordinates') return shaped(picked(source, choice));
  if (choice.length % 3 !== 0 || choice.length > 96) throw new Error('a hyperslab needs a start, a stride and a count');
  const numbers = Array.from(await readAll(choice));
  const rank = numbers.length / 3;
  const [start, stride, count] = [0, 1, 2].map((row) => numbers.slice(row * rank, (row + 1) * rank));
  return shaped(hyperslab(source, { start, stride, count }), count);
}

function hyperslab(source: DataItem, selection: Selection): LazyArray {
  const { start, stride, count } = selection;
  return lazyArray(product(count), async (first, length, signal) => {
    const dataset = await source.dataset?.();
    // The dataset's own shape is trusted first: writers seldom update the XML's as they append to it.
    if (dataset?.shape.length === count.length) return dataset.select(selection, first, length, signal);
    const shape = count.length === 1 ? [source.length] : source.shape;
    if (!fitsIn(selection, shape)) throw new Error(`a hyperslab lies outside its array of ${shape.join(' by ')}`);
    const steps = shape.map((_, axis) => product(shape.slice(axis + 1)));
    const offset = steps.reduce((sum, step, axis) => sum + step * start[axis], 0);
    const strides = steps.map((step, axis) => step * stride[axis]);
    return strided(source, offset, count.toReversed(), strides.reverse()).read(first, length, signal);
  });
}

function picked(source: DataItem, places: DataItem): LazyArray {
  const rank = source.shape.length;
  return lazyArray(Math.floor(places.length / rank), async (first, count, signal) => {
    const [indices, values] = [await places.read(first * rank, count * rank), await readAll(source, signal)];
    return new Float64Array(count).map((_, i) => {
      const index = indices.subarray(i * rank, (i + 1) * rank);
      if (index.some((at, axis) => !(at >= 0 && at < source.shape[axis])))
        throw new Error('a coordinate lies outside its array');
      return values[source.shape.reduce((at, size, axis) => at * size + index[axis], 0)];
    });
  });
}

async function storedItem(document: XdmfDocument, element: Element, declared?: number[]): Promise<DataItem> {
  const format = keywordOf(element, 'format') ?? 'xml';
  const text = await document.text(element);
  if (format === 'xml') return inlineItem(text, declared);
  if (format === 'binary') return binaryItem(document.locate(text, element), element, declared);
  if (/^(hdf5?|h5)$/.test(format)) return heavyItem(document, element, text, declared);
  throw new Error(`the data format ${quote(format)} is not supported`);
}

function inlineItem(text: string, declared?: number[]): DataItem {
  const parse = (most: number): Float64Array => {
    const values = allocate(Float64Array, Math.min(most, Math.ceil(text.length / 2)));
    return values.subarray(0, new NumberScanner(Buffer.from(text.replaceAll(',', ' '))).fill(values));
  };
  const shape = declared ?? [parse(Infinity).length];
  const length = product(shape);
  const { read } = lazyArray(length, async (first, count) => {
    const values = parse(first + count);
    if (values.length < first + count)
      throw new Error(`a DataItem declares ${length} values but holds ${values.length}`);
    return inMemory(values).read(first, count);
  });
  return { shape, length, read };
}

function binaryItem(path: string, element: Element, shape?: number[]): DataItem {
  const compression = attributeOf(element, 'compression') ?? 'Raw';
  if (compression.toLowerCase() !== 'raw')
    throw new Error(`binary data with ${quote(compression)} compression is not supported`);
  if (!shape) throw new Error('binary data needs Dimensions');
  const layout = { type: numberTypeOf(element), littleEndian: keywordOf(element, 'endian') !== 'big' };
  const seek = parseCount(attributeOf(element, 'seek') ?? '0', 'Seek');
  const { bytes } = NUMBER_TYPES[layout.type];
  const read: LazyArray['read'] = (first, count, signal) =>
    withFile(path, (file) => readBinary(file, seek + first * bytes, count, layout), signal);
  return { ...lazyArray(product(shape), read), shape };
}

function numberTypeOf(element: Element): NumberType {
  const name = keywordOf(element, 'numbertype', 'datatype') ?? 'float';
  const [, unsigned = '', base] = /^(u?)(float|double|int|short|char)$/.exec(name) ?? [];
  const bytes = { double: 8, short: 2, char: 1 }[base] ?? Number(attributeOf(element, 'precision') ?? 4);
  const type = `${unsigned}${base === 'float' || base === 'double' ? 'float' : 'int'}${8 * bytes}`;
  if (!base || !(type in NUMBER_TYPES))
    throw new Error(`numbers of type ${quote(name)} and precision ${bytes} are not supported`);
  return type as NumberType;
}

/** `file.h5:/path`, perhaps followed by `|start:stride:count:shape`. */
async function heavyItem(
  document: XdmfDocument,
  element: Element,
  text: string,
  declared?: number[],
): Promise<DataItem> {
  const [, name, path, part] =
    /^(?:(?:FILE|SERIAL|PARALLEL):)?((?:[A-Za-z]:\\)?.+?):(?=\s*\/|[^:]*(?:\||$))([^|]+)(?:\|(.*))?$/s.exec(text) ?? [];
  if (!name) throw new Error(`${quote(text)} does not name a file and a dataset`);
  const dataset = (): Promise<Dataset> =>
    document.heavyFile(name.trim(), element).dataset(`/${path.trim()}`.replace(/\/+/g, '/'));
  if (part) {
    const [start, stride = [], count = [], whole] = part.split(':').map(parseNumbers);
    const array = hyperslab(await heavyItem(document, element, text.split('|')[0], whole), { start, stride, count });
    return { ...array, shape: declared && product(declared) === array.length ? declared : count };
  }
  const shape = declared ?? (await dataset()).shape;
  const read: LazyArray['read'] = async (first, count, signal) => {
    const stored = await dataset();
    if (stored.length === product(shape)) return stored.read(first, count, signal);
    // XDMF takes the corner of a dataset that is larger than declared.
    const corner = { start: shape.map(() => 0), stride: shape.map(() => 1), count: shape };
    if (fitsIn(corner, stored.shape)) return stored.select(corner, first, count, signal);
    throw new Error(`${text} is declared as ${shape.join(' by ')} values but holds ${stored.shape.join(' by ')}`);
  };
  return { ...lazyArray(product(shape), read), shape, dataset };
}
