import { type NamedPiece, stepOfPieces } from '../assembly/pieces.ts';
import { applyNumberField, NUMBER_FIELDS } from '../dataset/field-data.ts';
import type { Dataset } from '../dataset/piece.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import type { Database, Step } from '../types.ts';
import { VtkGroup } from './group.ts';
import { amrPieces, structuredPiece } from './structured.ts';
import { unstructuredPieces } from './unstructured.ts';

const ROOT = '/VTKHDF';
const COMPOSITE = ['PartitionedDataSetCollection', 'MultiBlockDataSet'];

export async function openVtkHdf(file: Hdf5File): Promise<Database> {
  const root = await VtkGroup.open(file, ROOT);
  const [major, minor] = root.numbers('Version');
  if (major > 2) throw file.fail(`VTKHDF version ${major}.${minor} is not supported`, 'unsupported-feature');
  let times: number[] = [];
  for (const block of await blocksOf(root)) {
    if (!(await block.has('Steps'))) continue;
    const values = await block.dataset('Steps/Values');
    const [count = values.length] = (await block.child('Steps')).numbers('NSteps');
    // A writer may count a step before or after it gives its time.
    times = Array.from(await values.read(0, Math.min(count, values.length, 2 ** 24)));
    break;
  }
  return {
    format: 'VTKHDF',
    timeline: { timeSteps: Math.max(1, times.length), times, cycles: [] },
    step: (state) => readStep(file, state, times[state]),
  };
}

/** The datasets of a composite file, or the only one. */
async function blocksOf(root: VtkGroup): Promise<VtkGroup[]> {
  if (!COMPOSITE.includes((await root.type()) ?? '')) return [root];
  const blocks: VtkGroup[] = [];
  for (const name of await root.file.names(ROOT)) {
    const block = name === 'Assembly' ? undefined : await root.child(name);
    if (block && (await block.type())) blocks.push(block);
  }
  return blocks.sort((a, b) => (a.numbers('Index')[0] ?? 0) - (b.numbers('Index')[0] ?? 0));
}

async function readStep(file: Hdf5File, state: number, time?: number): Promise<Step> {
  const root = await VtkGroup.open(file, ROOT, state);
  const dataset: Dataset = { pieces: [], notes: root.notes, time };
  for (const block of await blocksOf(root)) {
    const name = block === root ? undefined : block.path.slice(ROOT.length + 1);
    dataset.pieces = dataset.pieces.concat((await piecesOf(block)).map((piece) => ({ ...piece, name })));
  }
  for (const name of time === undefined ? NUMBER_FIELDS : []) {
    const field = await file.optionalDataset(`${ROOT}/FieldData/${name}`);
    if (field?.isNumeric && field.length === 1) applyNumberField(dataset, name, (await field.read())[0]);
  }
  return stepOfPieces(dataset);
}

async function piecesOf(group: VtkGroup): Promise<NamedPiece[]> {
  const type = await group.type();
  switch (type) {
    case 'ImageData':
    case 'RectilinearGrid':
    case 'StructuredGrid':
      return [await structuredPiece(group, type)];
    case 'UnstructuredGrid':
    case 'PolyData':
      return unstructuredPieces(group, type === 'PolyData');
    case 'OverlappingAMR':
      return amrPieces(group);
    default:
      throw group.file.fail(`the VTKHDF type ${type ?? '(none)'} is not supported`, 'unsupported-feature');
  }
}
