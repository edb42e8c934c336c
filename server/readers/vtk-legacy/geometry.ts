import type { Vec3 } from '../../../shared/values.ts';
import type { Topology } from '../../mesh/cells/cells.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { type PolyList, polyRun } from '../dataset/cell-runs.ts';
import { type CellList, type PolyKind, polyMesh, validated, withDegrees } from '../dataset/cells.ts';
import { curvilinearGrid, readPoints, rectilinearGrid, sampledPlaneZ, uniformGrid } from '../dataset/grids.ts';
import type { Geometry, StoredArray } from '../dataset/piece.ts';
import { quote, truncated, within } from '../io/failures.ts';
import type { ByteSource } from '../io/input-file.ts';
import { requireNumber } from '../io/number-scanner.ts';
import { type StoredCells, scanCells, separatePolyhedra } from './cells.ts';
import type { Sections } from './sections.ts';

const DATASET_TYPES = ['STRUCTURED_POINTS', 'RECTILINEAR_GRID', 'STRUCTURED_GRID', 'POLYDATA', 'UNSTRUCTURED_GRID'];
const AXES = ['X_COORDINATES', 'Y_COORDINATES', 'Z_COORDINATES'];
const POLY_KEYWORDS = new Map<string, PolyKind>([
  ['VERTICES', 'verts'],
  ['LINES', 'lines'],
  ['POLYGONS', 'polys'],
  ['TRIANGLE_STRIPS', 'strips'],
]);

/** Gathers the sections that describe the mesh, which come in any order. */
export class LegacyGeometry {
  degrees?: StoredArray;
  private readonly vectors = new Map<string, number[]>();
  private readonly arrays = new Map<string, { array: StoredArray; tuples: number }>();
  private readonly cells = new Map<string, StoredCells>();

  constructor(private readonly type: string) {
    if (!DATASET_TYPES.includes(type)) throw new Error(`the VTK dataset type ${quote(type)} is not supported`);
  }

  /** False if the keyword is not about the mesh. */
  async scan(keyword: string, sections: Sections): Promise<boolean> {
    if (['DIMENSIONS', 'ORIGIN', 'SPACING', 'ASPECT_RATIO', 'EXTENT'].includes(keyword)) {
      const words = await sections.words(keyword === 'EXTENT' ? 6 : 3, keyword);
      this.vectors.set(keyword === 'ASPECT_RATIO' ? 'SPACING' : keyword, words.map(requireNumber));
    } else if (keyword === 'POINTS' || keyword === 'CELL_TYPES' || AXES.includes(keyword)) {
      const tuples = await sections.count(keyword);
      const [type] = keyword === 'CELL_TYPES' ? ['int'] : await sections.words(1, keyword);
      this.arrays.set(keyword, {
        tuples,
        array: await sections.array(keyword, type, tuples, keyword === 'POINTS' ? 3 : 1),
      });
    } else if (keyword === 'CELLS' || POLY_KEYWORDS.has(keyword)) {
      this.cells.set(keyword, await scanCells(sections, keyword));
    } else return false;
    return true;
  }

  build(): Geometry {
    if (this.type === 'POLYDATA' || this.type === 'UNSTRUCTURED_GRID') return this.unstructured();
    const extent = this.vectors.get('EXTENT');
    const start = extent && [extent[0], extent[2], extent[4]];
    const dimensions = (start?.map((low, a) => (extent?.[2 * a + 1] ?? 0) - low + 1) ??
      this.vectors.get('DIMENSIONS')) as Vec3 | undefined;
    if (!dimensions) throw truncated('it has no DIMENSIONS');
    if (this.type === 'STRUCTURED_GRID')
      return curvilinearGrid(
        dimensions,
        this.array(
          'POINTS',
          dimensions.reduce((a, b) => a * b),
        ),
      );
    if (this.type === 'RECTILINEAR_GRID')
      return rectilinearGrid(
        dimensions,
        AXES.map((axis, a) => this.array(axis, dimensions[a])),
      );
    const origin = this.vectors.get('ORIGIN') ?? [0, 0, 0];
    return uniformGrid({ dimensions, start, origin, spacing: this.vectors.get('SPACING') ?? [1, 1, 1] });
  }

  private array(keyword: string, needed?: number): StoredArray {
    const stored = this.arrays.get(keyword);
    if (!stored) throw truncated(`it has no ${keyword}`);
    if (stored.tuples !== (needed ?? stored.tuples)) {
      throw new Error(`it has ${stored.tuples} ${keyword} where its mesh needs ${needed}`);
    }
    return stored.array;
  }

  private unstructured(): Geometry {
    const points = this.array('POINTS');
    const nodes = this.arrays.get('POINTS')?.tuples ?? 0;
    const zones = [...this.cells.values()].reduce((sum, { count }) => sum + count, 0);
    const cells = this.cells.get('CELLS');
    if (cells && this.cells.size > 1) throw new Error('it has both CELLS and the cell lists of POLYDATA');
    const types = cells && zones > 0 ? this.array('CELL_TYPES', zones) : undefined;
    const mesh: Geometry['mesh'] = async (file) => {
      const coordinates = await within('POINTS', readPoints(file, points, 0, nodes));
      if (!cells || !types) return polyMesh(coordinates, await this.polyLists(file));
      const cellTypes = await within('CELL_TYPES', types.read(file, 0, zones, Uint8Array));
      const list = separatePolyhedra(await cells.read(file), cellTypes);
      const degrees = await this.degrees?.read(file, 0, 3 * zones);
      return withDegrees(validated({ kind: 'unstructured', points: coordinates, cellTypes, ...list }), degrees);
    };
    const run = async (file: ByteSource, [first, end]: Span): Promise<Topology | undefined> => {
      if (!cells || !types) return this.polyRun(file, [first, end]);
      const list = await cells.run(file, [first, end], types);
      if (!list) return undefined;
      const cellTypes = await within('CELL_TYPES', types.read(file, first, end - first, Uint8Array));
      const degrees = await this.degrees?.read(file, 3 * first, 3 * (end - first));
      return withDegrees({ cellTypes, ...separatePolyhedra(list, cellTypes, first) }, degrees);
    };
    return { nodes, zones, mesh, runs: { points, cells: run }, planeZ: (file) => sampledPlaneZ(file, points, nodes) };
  }

  private polyRun(file: ByteSource, zones: Span): Promise<Topology | undefined> {
    const lists: Partial<Record<PolyKind, PolyList>> = {};
    for (const [keyword, kind] of POLY_KEYWORDS) {
      const stored = this.cells.get(keyword);
      if (stored) lists[kind] = { count: stored.count, run: (cells) => stored.run(file, cells) };
    }
    return polyRun(lists, zones);
  }

  private async polyLists(file: ByteSource): Promise<Partial<Record<PolyKind, CellList>>> {
    const lists: Partial<Record<PolyKind, CellList>> = {};
    for (const [keyword, kind] of POLY_KEYWORDS) {
      const stored = this.cells.get(keyword);
      if (stored) lists[kind] = await stored.read(file);
    }
    return lists;
  }
}
