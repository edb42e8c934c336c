import type { Vec3 } from '../../../shared/values.ts';
import { applyNumberField, applyTextField, NUMBER_FIELDS, TEXT_FIELDS } from '../dataset/field-data.ts';
import { curvilinearGrid, rectilinearGrid, uniformGrid } from '../dataset/grids.ts';
import type { Attribute, Dataset, Geometry, StoredArray } from '../dataset/piece.ts';
import { quote, truncated } from '../io/failures.ts';
import type { ByteSource } from '../io/input-file.ts';
import { parseCount, parseNumbers } from '../io/number-scanner.ts';
import { inlineLength, valueTypeOf, XmlArrays } from './arrays.ts';
import { child, outlineXml, type XmlElement } from './elements.ts';
import { polyGeometry, unstructuredGeometry } from './unstructured.ts';

const DATASET_TYPES = ['ImageData', 'RectilinearGrid', 'StructuredGrid', 'PolyData', 'UnstructuredGrid'];
/** A smaller piece is hardly ever cut into chunks, so its header is spared a further read. */
const MANY_NODES = 2 ** 16;
const EMPTY = uniformGrid({ dimensions: [0, 0, 0], origin: [0, 0, 0], spacing: [1, 1, 1] });

export async function scanVtkXml(file: ByteSource): Promise<Dataset> {
  const { root, complete } = await outlineXml(file, (element, start, top) => inlineLength(file, element, start, top));
  if (!complete) throw truncated('its XML is not closed');
  const vtkFile = child(root, 'VTKFile');
  if (!vtkFile) throw new Error('it has no VTKFile element, so it is not a VTK XML file');
  const type = vtkFile.attributes.type ?? '';
  if (!DATASET_TYPES.includes(type)) throw new Error(`the VTK dataset type ${quote(type)} is not supported`);
  const grid = child(vtkFile, type);
  if (!grid) throw new Error(`it has no ${type} element`);
  const arrays = await XmlArrays.of(file, vtkFile);
  const dataset: Dataset = { pieces: [], notes: [] };
  if (grid.attributes.TimeValues) dataset.notes.push('Only the first of the times within a VTK XML file is read.');
  for (const piece of grid.children.filter(({ name }) => name === 'Piece')) {
    const geometry = geometryOf(piece, grid, arrays, Number(vtkFile.attributes.version ?? 0));
    if (geometry.runs && geometry.nodes >= MANY_NODES && !(await arrays.suitsRuns(file, pointsElement(piece))))
      geometry.runs = undefined;
    dataset.pieces.push({ ...geometry, attributes: attributesOf(piece, geometry, arrays, dataset.notes) });
  }
  if (dataset.pieces.length === 0) dataset.pieces.push({ ...EMPTY, attributes: [] });
  for (const element of child(grid, 'FieldData')?.children ?? []) {
    const { Name: name = '', NumberOfTuples: tuples } = element.attributes;
    if (Number(tuples) === 0) continue;
    if (!valueTypeOf(element)) {
      if (TEXT_FIELDS.includes(name)) applyTextField(dataset, name, await arrays.strings(file, element));
    } else if (NUMBER_FIELDS.includes(name)) {
      applyNumberField(dataset, name, (await arrays.array(element, 1).read(file, 0, 1))[0]);
    }
  }
  return dataset;
}

function dataArrays(parent: XmlElement | undefined): XmlElement[] {
  return parent?.children.filter(({ name }) => name === 'DataArray' || name === 'Array') ?? [];
}

function attributesOf(piece: XmlElement, { nodes, zones }: Geometry, arrays: XmlArrays, notes: string[]): Attribute[] {
  const attributes: Attribute[] = [];
  for (const [section, centering, tuples] of [
    ['PointData', 'node', nodes],
    ['CellData', 'zone', zones],
  ] as const) {
    const parent = child(piece, section);
    if (parent?.attributes.RationalWeights) notes.push('The rational weights of Bezier cells are not applied.');
    for (const [index, element] of dataArrays(parent).entries()) {
      const name = element.attributes.Name || `${section}_${index}`;
      if (valueTypeOf(element)) attributes.push({ centering, array: { ...arrays.array(element, tuples), name } });
      else notes.push(`Array ${quote(name)} is left out: its type is ${quote(element.attributes.type ?? '')}.`);
    }
  }
  return attributes;
}

function numbersOf(element: XmlElement, name: string, length: number): number[] | undefined {
  const text = element.attributes[name];
  if (text === undefined) return undefined;
  const values = parseNumbers(text);
  if (values.length !== length) throw new Error(`${name} is ${quote(text)}, which is not ${length} numbers`);
  return values;
}

function pointsElement(piece: XmlElement): XmlElement {
  const [element] = dataArrays(child(piece, 'Points'));
  if (!element) throw new Error('a piece has no Points array');
  return element;
}

function geometryOf(piece: XmlElement, grid: XmlElement, arrays: XmlArrays, version: number): Geometry {
  const pointsOf = (nodes: number): StoredArray => arrays.array(pointsElement(piece), nodes);
  if (grid.name === 'PolyData' || grid.name === 'UnstructuredGrid') {
    const nodes = parseCount(piece.attributes.NumberOfPoints, 'NumberOfPoints');
    if (nodes === 0) return EMPTY;
    return (grid.name === 'PolyData' ? polyGeometry : unstructuredGeometry)(
      piece,
      arrays,
      pointsOf(nodes),
      nodes,
      version,
    );
  }
  const extent = numbersOf(piece, 'Extent', 6) ?? numbersOf(grid, 'WholeExtent', 6);
  if (!extent) throw new Error('a piece has no Extent');
  const dimensions = [0, 2, 4].map((i) => Math.max(0, extent[i + 1] - extent[i] + 1)) as Vec3;
  if (dimensions.includes(0)) return EMPTY;
  if (grid.name === 'StructuredGrid') return curvilinearGrid(dimensions, pointsOf(dimensions.reduce((a, b) => a * b)));
  if (grid.name === 'RectilinearGrid') {
    const axes = dataArrays(child(piece, 'Coordinates'));
    if (axes.length < 3) throw new Error('a piece has fewer than three Coordinates arrays');
    return rectilinearGrid(
      dimensions,
      dimensions.map((nodes, a) => arrays.array(axes[a], nodes)),
    );
  }
  return uniformGrid({
    dimensions,
    start: [extent[0], extent[2], extent[4]],
    origin: numbersOf(grid, 'Origin', 3) ?? [0, 0, 0],
    spacing: numbersOf(grid, 'Spacing', 3) ?? [1, 1, 1],
    direction: numbersOf(grid, 'Direction', 9),
  });
}
