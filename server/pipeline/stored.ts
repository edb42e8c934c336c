import type { MeshInfo } from '../../shared/protocol/catalog.ts';
import type { Subsets } from '../../shared/protocol/pipeline.ts';
import { meshOn, uniformTopology } from '../mesh/cells/cells.ts';
import { VERTEX } from '../mesh/cells/shapes.ts';
import { nodeCount, zoneCount } from '../mesh/grid.ts';
import { perObject, sequence } from '../mesh/lists.ts';
import { type Block, GHOST_DUPLICATE, GHOST_HIDDEN, GHOST_REFINED, type Mesh } from '../mesh/types.ts';
import { chunksOf } from './chunks/chunks.ts';
import { type Facts, factsIn, withFacts } from './parts.ts';
import { type Share, type ShareOptions, sharesOf } from './shares.ts';
import { markSlab } from './slabs.ts';
import type { OpenStep } from './sources.ts';
import type { Dataset, Part, TeamContext } from './types.ts';

/** They go with the chunk, since another member may have read it and would be the one to see its file change. */
const factsOfChunk = perObject((_: Mesh) => new Map<string, Facts>());

/** Collective. A mesh with variables and materials that the files hold. The dataset's variable is the first of them. */
export async function storedDataset(
  step: OpenStep,
  mesh: MeshInfo,
  variables: string[],
  options: ShareOptions,
  context: TeamContext,
): Promise<Dataset> {
  const centerings = new Map(step.info.variables.map(({ name, centering }) => [name, centering]));
  const { domainsOff = [], levelsOff = [] } = options.subsets ?? {};
  const partial = domainsOff.length + levelsOff.length > 0;
  const partFor = (share: Share<Block>): Part => {
    const { key, index, slab, chunk, bounds, level } = share;
    const uncovered = isUncovered(share, options.subsets);
    const load = async (): Promise<Block[]> => {
      const read =
        chunk ?? (await step.read(mesh.name, index, { variables, slab: slab?.planes, signal: context.signal }));
      let block = withPointsAsZones({ ...only(read, variables), domain: index });
      if (uncovered)
        block = { ...block, ghostZones: unrefined(block.ghostZones), ghostNodes: unrefined(block.ghostNodes) };
      if (partial) block = { ...block, ghostZones: block.ghostZones?.map(withoutOwner) };
      if (block.ghostZones && !block.ghostZones.some(Boolean)) block = { ...block, ghostZones: undefined };
      return zoneCount(block.mesh) === 0 ? [] : [slab ? markSlab(block, slab) : block];
    };
    const name = `${key} ${slab?.layers} ${uncovered} ${mesh.name}`;
    const facts = chunk ? factsIn(factsOfChunk(chunk.mesh), name) : step.factsFor(name);
    Object.assign(facts, { domain: index, level, box: bounds, centerings, alone: mesh.domains === 1 && !chunk });
    return withFacts({ key, load }, facts);
  };
  let chunked = false;
  const shares = await sharesOf(step, mesh, options, context, (source, index) => {
    chunked = true;
    return chunksOf(source, step, { mesh: mesh.name, index, variables });
  });
  const parts = shares.map(partFor);
  const { spatialDimension, axisLabels } = mesh;
  return { spatialDimension, axisLabels, source: mesh, variable: variables[0] ?? mesh.name, parts, chunked };
}

/** A ghost's owner may be switched off, so ghosts hide no faces; the domains that are on still hide each other's. */
const withoutOwner = (flags: number): number => (flags & GHOST_DUPLICATE ? flags | GHOST_HIDDEN : flags);

const unrefined = (flags?: Uint8Array): Uint8Array | undefined => flags?.map((flag) => flag & ~GHOST_REFINED);

/** A level shows in full when the next finer one is switched off. */
function isUncovered({ level }: Share<Block>, subsets: Subsets | undefined): boolean {
  return level !== undefined && subsets?.levelsOff.includes(level + 1) === true;
}

/** Files say only which zones the next level covers, so a level beyond a gap cannot hide a coarser one. */
export function warnOfLevelGap(
  { levels = 0 }: MeshInfo,
  subsets: Subsets | undefined,
  warn: (text: string) => void,
): void {
  const on = sequence(levels).filter((level) => !subsets?.levelsOff.includes(level));
  const gap = on.findIndex((level, at) => on[at + 1] > level + 1);
  if (gap < 0) return;
  warn(`Levels ${on[gap]} and ${on[gap + 1]} overlap and are both counted, because the level between them is off.`);
}

function only(block: Block, names: string[]): Block {
  const chosen = <Value>(map: Map<string, Value> | undefined): Map<string, Value> =>
    new Map([...(map ?? [])].filter(([name]) => names.includes(name)));
  const materials = chosen(block.materials);
  return { ...block, fields: chosen(block.fields), materials: materials.size > 0 ? materials : undefined };
}

/** A file with points and no cells is a point mesh. */
function withPointsAsZones(block: Block): Block {
  const { mesh } = block;
  if (mesh.kind !== 'unstructured' || zoneCount(mesh) > 0) return block;
  const vertices = new Uint32Array(nodeCount(mesh)).map((_, node) => node);
  const fields = new Map([...block.fields].filter(([, field]) => field.centering === 'node'));
  return {
    ...block,
    mesh: meshOn(mesh.points, uniformTopology(VERTEX, vertices)),
    fields,
    ghostZones: block.ghostNodes,
  };
}
