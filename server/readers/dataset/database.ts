import type { MeshInfo, StepInfo, VariableInfo } from '../../../shared/protocol/catalog.ts';
import type { NumericArray } from '../../../shared/values.ts';
import { meshOn, type Topology } from '../../mesh/cells/cells.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { slabAxis } from '../../mesh/grid.ts';
import type { Block, Mesh } from '../../mesh/types.ts';
import { quote, within } from '../io/failures.ts';
import type { ByteSource, InputFile } from '../io/input-file.ts';
import type { Database, Domain, ReadRequest, Run, Step } from '../types.ts';
import { pointMesh, polyCells, validCells } from './cells.ts';
import { IGNORED_GHOST_ARRAY, isGhostArray, markGhostNodes, markGhostNodesOfRun, markGhostZones } from './ghosts.ts';
import { readPoints, unionOfBounds } from './grids.ts';
import type { Attribute, Dataset, Geometry, Piece } from './piece.ts';
import { ScanCache } from './scanned-file.ts';
import { distinctVariables, storedKey } from './variable-names.ts';

interface Described {
  pieces: Piece[];
  step: Omit<Step, 'domain'>;
}

export function oneStep(format: string, step: () => Promise<Step>): Database {
  return { format, timeline: { timeSteps: 1, times: [], cycles: [] }, step };
}

/** The `open` of a format whose files hold one step of one mesh. */
export function datasetOpener(
  format: string,
  scan: (file: ByteSource, path: string) => Promise<Dataset>,
  prepare?: (file: InputFile) => Promise<ByteSource>,
): (path: string) => Promise<Database> {
  const cache = new ScanCache(async (file, path) => describeDataset(await scan(file, path), file), prepare);
  return async (path) =>
    oneStep(format, () =>
      cache.with(path, ({ header, headerBytes }) => ({
        ...header.step,
        headerBytes,
        domain: async (_, index) => ({
          ...headerOf(header.pieces[index]),
          read: (request) =>
            cache.with(path, (now, file) => readPiece(now.header, index, file, request), request.signal),
          readCells:
            header.pieces[index].runs &&
            ((zones, signal) =>
              cache.with(path, (now, file) => readCells(pieceOf(now.header, index), file, zones), signal)),
        }),
      })),
    );
}

export function headerOf({
  bounds,
  dimensions,
  nodes,
  zones,
  mayHaveMore,
}: Geometry): Pick<Domain, 'bounds' | 'dimensions' | 'size'> {
  if (nodes === 0 || mayHaveMore) return { bounds };
  return dimensions ? { bounds, dimensions } : { bounds, size: { zones, nodes } };
}

function variableOf({ centering, array }: Attribute, mesh: string): VariableInfo {
  return { name: array.name, mesh, centering, components: array.components };
}

export async function describeDataset(dataset: Dataset, file: ByteSource): Promise<Described> {
  const { pieces, notes, meshName = 'mesh', time, cycle, expressions = [] } = dataset;
  const populated = pieces.filter((piece) => piece.nodes > 0);
  let planeZ: number | undefined = Number.NaN;
  for (const piece of populated) {
    const z = await within('its points', piece.planeZ(file));
    planeZ = Number.isNaN(planeZ) || z === planeZ ? z : undefined;
    if (planeZ === undefined) break;
  }
  // One or two points, such as a step of a trajectory, are no sign of a flat world.
  const flat = planeZ !== undefined && populated.some((piece) => piece.nodes > 2);
  const bounds = unionOfBounds(populated.map((piece) => piece.bounds));
  const mesh: MeshInfo = { name: meshName, spatialDimension: flat ? 2 : 3, domains: pieces.length, bounds };
  const variables = pieces
    .flatMap((piece) => piece.attributes)
    .filter(({ array }) => !isGhostArray(array.name) && array.name !== IGNORED_GHOST_ARRAY)
    .map((attribute) => variableOf(attribute, meshName));
  const info: StepInfo = {
    meshes: [mesh],
    variables: distinctVariables(variables),
    materials: [],
    expressions,
    time,
    cycle,
  };
  return { pieces, step: { info, notes: [...new Set(notes)], planeZ } };
}

/** The first node and zone that a request reads, and how many of each. */
export function rangesOf(
  { nodes, zones, dimensions }: Geometry,
  { slab, run }: Pick<ReadRequest, 'slab' | 'run'>,
): Record<'node' | 'zone', [first: number, count: number]> {
  if (run) {
    if (run.nodes[1] > nodes || run.zones[1] > zones) throw new Error('it has changed and is now smaller');
    return { node: [run.nodes[0], run.nodes[1] - run.nodes[0]], zone: [run.zones[0], run.zones[1] - run.zones[0]] };
  }
  if (!slab || !dimensions) return { node: [0, nodes], zone: [0, zones] };
  const [first, last] = slab;
  const planes = dimensions[slabAxis(dimensions)];
  if (first < 0 || last >= planes || (last <= first && planes > 1))
    throw new Error(`it has no planes ${first} to ${last}`);
  const perLayer = zones / Math.max(1, planes - 1);
  return {
    node: [(first * nodes) / planes, ((last - first + 1) * nodes) / planes].map(Math.round) as [number, number],
    zone: [first * perLayer, Math.max(1, last - first) * perLayer],
  };
}

function pieceOf({ pieces }: Described, index: number): Piece {
  if (!pieces[index]) throw new Error(`it has changed and no longer has piece ${index}`);
  return pieces[index];
}

export async function readCells(
  { runs, nodes }: Geometry,
  file: ByteSource,
  zones: Span,
): Promise<Topology | undefined> {
  const cells = await runs?.cells(file, zones);
  return cells && validCells(cells, nodes, zones[0]);
}

async function pointsOfRun({ runs }: Geometry, file: ByteSource, { nodes, withPoints }: Run): Promise<Mesh> {
  if (!runs) throw new Error('it has changed and can no longer be read in parts');
  const count = withPoints ? nodes[1] - nodes[0] : 0;
  return meshOn(await within('its points', readPoints(file, runs.points, nodes[0], count)), polyCells({}));
}

export async function readPiece(
  described: Described,
  index: number,
  file: ByteSource,
  request: ReadRequest,
): Promise<Block> {
  const piece = pieceOf(described, index);
  if (piece.nodes === 0) return { domain: index, mesh: pointMesh(new Float32Array()), fields: new Map() };
  const { run } = request;
  const ranges = rangesOf(piece, request);
  const valuesOf = ({ centering, array }: Attribute): Promise<NumericArray> => {
    const [first, count] = ranges[centering];
    return within(`array ${quote(array.name)}`, array.read(file, first * array.components, count * array.components));
  };
  const wanted = described.step.info.variables
    .filter(({ name }) => request.variables.includes(name))
    .flatMap((variable) => {
      const attribute = piece.attributes.find((a) => storedKey(variableOf(a, variable.mesh)) === storedKey(variable));
      return attribute ? [{ name: variable.name, attribute }] : [];
    });
  const [mesh, ...values] = await Promise.all([
    run ? pointsOfRun(piece, file, run) : piece.mesh(file, piece.dimensions && request.slab),
    ...wanted.map(({ attribute }) => valuesOf(attribute)),
  ]);
  const block: Block = { domain: index, mesh, fields: new Map() };
  for (const [i, { name, attribute }] of wanted.entries()) {
    block.fields.set(name, {
      centering: attribute.centering,
      components: attribute.array.components,
      values: values[i],
    });
  }
  for (const attribute of piece.attributes) {
    const { name, components } = attribute.array;
    const mark = attribute.centering === 'zone' ? markGhostZones : run ? markGhostNodesOfRun : markGhostNodes;
    if (isGhostArray(name) && components === 1) mark(block, name, await valuesOf(attribute));
  }
  return block;
}
