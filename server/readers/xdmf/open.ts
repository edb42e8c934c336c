import { type NamedPiece, stepOfPieces } from '../assembly/pieces.ts';
import { inFile } from '../io/failures.ts';
import type { Database, Step } from '../types.ts';
import { XdmfDocument } from './document.ts';
import { type GridParts, pieceOf } from './grid.ts';
import { GridWalk, planSteps, type StepPlan } from './timeline.ts';
import { attributeOf, type Element, keywordOf } from './xml.ts';

export async function openXdmf(path: string): Promise<Database> {
  const document = new XdmfDocument(path);
  const plans = await planSteps(document);
  const times = plans.flatMap(({ time }) => time ?? []);
  return {
    format: 'XDMF',
    timeline: { timeSteps: plans.length, times: times.length === plans.length ? times : [], cycles: [] },
    step: (state) => readStep(document, plans[state]),
  };
}

async function readStep(document: XdmfDocument, { time, changing, fixed }: StepPlan): Promise<Step> {
  const notes: string[] = [];
  const walk = new GridWalk();
  const leavesOf = async (grid: Element, trail: Element[], leaves: GridParts[] = []): Promise<GridParts[]> => {
    const inside = walk.enter(grid, trail);
    const name = attributeOf(grid, 'name');
    const kind = keywordOf(grid, 'gridtype') ?? 'uniform';
    if (kind === 'subset') {
      notes.push(`The grid "${name ?? ''}" is left out: Subset grids are not supported.`);
      return leaves;
    }
    const children = await document.children(grid, 'Grid');
    for (const child of children) await leavesOf(child, inside, leaves);
    if (children.length > 0 || kind !== 'uniform') return leaves;
    const [[topology], [geometry], attributes, sets] = await Promise.all(
      ['Topology', 'Geometry', 'Attribute', 'Set'].map((part) => document.children(grid, part)),
    );
    if (!topology || !geometry)
      throw new Error(`the grid "${name ?? ''}" has no ${topology ? 'Geometry' : 'Topology'}`);
    leaves.push({ name, topology, geometry, attributes, sets });
    return leaves;
  };

  const pool = new MeshPool();
  for (const { grid, fault } of changing) {
    if (fault || !grid) throw fault;
    pool.add(await leavesOf(grid, []));
  }
  const lasting: GridParts[] = [];
  for (const grid of fixed) await leavesOf(grid, [], lasting);
  // A grid with no values whose cells the steps include is only there to be included.
  const included = new Set(pool.grids.map(({ topology }) => topology));
  pool.add(lasting.filter(({ topology, attributes }) => attributes.length > 0 || !included.has(topology)));

  const pieces: NamedPiece[] = [];
  for (const grid of pool.grids) {
    pieces.push(
      await pieceOf(document, grid, notes).catch((error) => Promise.reject(inFile(grid.topology.path, error))),
    );
  }
  return stepOfPieces({ pieces, notes, time });
}

/** Writers such as FEniCS give each function a collection of its own on one mesh. Those become one domain. */
class MeshPool {
  readonly grids: GridParts[] = [];
  private readonly byMesh = new Map<string, GridParts>();

  add(collection: GridParts[]): void {
    const keys = collection.map(({ topology, geometry }) => spelling(topology) + spelling(geometry));
    const earlier = keys.map((key) => this.byMesh.get(key));
    collection.forEach((grid, i) => {
      const twin = earlier[i];
      const names = new Set(twin?.attributes.map(({ attributes }) => attributes.name));
      if (twin && !grid.attributes.some(({ attributes }) => names.has(attributes.name))) {
        twin.attributes = [...twin.attributes, ...grid.attributes];
      } else {
        this.grids.push(grid);
        this.byMesh.set(keys[i], grid);
      }
    });
  }
}

function spelling({ name, path, attributes, texts, children }: Element): string {
  return `<${name} ${path} ${JSON.stringify(attributes)}${texts.join('').trim()}${children.map(spelling).join('')}>`;
}
