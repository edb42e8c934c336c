import type { MeshInfo } from '../../shared/protocol/catalog.ts';
import type { Subsets } from '../../shared/protocol/pipeline.ts';
import { sequence } from '../mesh/lists.ts';
import type { Domain } from '../readers/types.ts';
import { chunkCount } from './chunks/count.ts';
import { Slots } from './chunks/slots.ts';
import { ChunkSource } from './chunks/source.ts';
import { gatherByKey } from './parts.ts';
import { type Slab, type Slabbing, slabsOf } from './slabs.ts';
import type { OpenStep } from './sources.ts';
import type { TeamContext } from './types.ts';

type Header = Pick<Domain, 'level' | 'bounds' | 'dimensions' | 'size'> & { index: number };

/** A domain, or a slab or chunk of one, which is one member's to work on. */
export interface Share<Chunk> extends Header {
  key: number;
  slab?: Slab;
  chunk?: Chunk;
}

/** Collective. Something for each of this member's slots, or undefined to leave the domain whole. */
type Cutter<Chunk> = (source: ChunkSource, index: number) => Promise<Chunk[] | undefined>;

export interface ShareOptions extends Slabbing {
  subsets?: Subsets;
  cellsWhole?: boolean;
}

const MAX_PIECES = 2 ** 20;
/** With more domains a member than this, the load is even enough without dealing out slabs. */
const FEW_DOMAINS = 4;
const HEADERS_AT_ONCE = 16;

/** Collective. This member's shares of a mesh; each member opens only some of the domains' headers. */
export async function sharesOf<Chunk>(
  step: OpenStep,
  mesh: MeshInfo,
  { subsets, cellsWhole, ...slabbing }: ShareOptions,
  context: TeamContext,
  cut: Cutter<Chunk>,
): Promise<Share<Chunk>[]> {
  const { team, signal } = context;
  // Who reads what does not depend on the subsets, so caches stay of use when those change.
  const isMine = (turn: number): boolean => turn % team.size === team.index;
  const off = new Set(subsets?.domainsOff);
  const domains = sequence(mesh.domains).filter((index) => !off.has(index));
  const mine = domains.filter(isMine);
  const headers: Header[] = [];
  for (let at = 0; at < mine.length; at += HEADERS_AT_ONCE) {
    signal.throwIfAborted();
    context.progress('Opening domains', at, mine.length);
    const opening = mine.slice(at, at + HEADERS_AT_ONCE).map(async (index): Promise<Header> => {
      const { level, bounds, dimensions, size } = await step.domain(mesh.name, index);
      return { index, level, bounds, dimensions, size };
    });
    headers.push(...(await Promise.all(opening)).filter(({ level }) => !subsets?.levelsOff.includes(level ?? 0)));
  }
  const split = (header: Header): Share<Chunk>[] =>
    slabsOf(header.dimensions, slabbing, mesh.domains === 1).map((slab, at) => ({
      ...header,
      key: header.index * MAX_PIECES + at,
      slab,
    }));
  const inChunks = async (header: Header): Promise<Share<Chunk>[] | undefined> => {
    const { index, size } = header;
    const count = size && !cellsWhole ? chunkCount(size, mesh.domains, slabbing.slabNodes) : 1;
    if (!size || count === 1) return undefined;
    const slots = new Slots(count, context, index);
    const domain = await step.domain(mesh.name, index);
    const chunks = await cut(new ChunkSource(step, domain, size, slots, `Reading ${mesh.name}`), index);
    return chunks?.map((chunk, at) => ({ ...header, key: index * MAX_PIECES + slots.own[at], chunk }));
  };
  if (domains.length > FEW_DOMAINS * team.size) return headers.flatMap(split);
  // One member's header stands for all, since another may see a file that is being rewritten differently.
  const entries = headers.map((value) => ({ key: value.index, value }));
  const shares: Share<Chunk>[] = [];
  for (const header of await gatherByKey(context, entries, (all) => all)) {
    const dealt =
      (await inChunks(header)) ?? split(header).filter((_, at, slabs) => isMine(header.index * slabs.length + at));
    shares.push(...dealt);
  }
  return shares;
}
