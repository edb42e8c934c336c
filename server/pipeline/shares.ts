import type { MeshInfo } from '../../shared/protocol/catalog.ts';
import type { Subsets } from '../../shared/protocol/pipeline.ts';
import { sequence } from '../mesh/lists.ts';
import type { Domain } from '../readers/types.ts';
import { gatherByKey } from './parts.ts';
import { type Slab, type Slabbing, slabsOf } from './slabs.ts';
import type { OpenStep } from './sources.ts';
import type { TeamContext } from './types.ts';

type Header = Pick<Domain, 'level' | 'bounds' | 'dimensions'> & { index: number };

/** A domain or a slab of one, which one member reads. */
export interface Share extends Header {
  key: number;
  slab?: Slab;
}

export interface ShareOptions extends Slabbing {
  subsets?: Subsets;
}

const MAX_SLABS = 2 ** 20;
/** With more domains a member than this, the load is even enough without dealing out slabs. */
const FEW_DOMAINS = 4;
const HEADERS_AT_ONCE = 16;

/** Collective. This member's shares of a mesh; each member opens only some of the domains' headers. */
export async function sharesOf(
  step: OpenStep,
  mesh: MeshInfo,
  { subsets, ...slabbing }: ShareOptions,
  context: TeamContext,
): Promise<Share[]> {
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
      const { level, bounds, dimensions } = await step.domain(mesh.name, index);
      return { index, level, bounds, dimensions };
    });
    headers.push(...(await Promise.all(opening)).filter(({ level }) => !subsets?.levelsOff.includes(level ?? 0)));
  }
  const split = (header: Header): Share[] =>
    slabsOf(header.dimensions, slabbing, mesh.domains === 1).map((slab, at) => ({
      ...header,
      key: header.index * MAX_SLABS + at,
      slab,
    }));
  if (domains.length > FEW_DOMAINS * team.size) return headers.flatMap(split);
  const entries = headers.map((value) => ({ key: value.index, value }));
  return (await gatherByKey(context, entries, (all) => all)).flatMap((header) =>
    split(header).filter((_, at, slabs) => isMine(header.index * slabs.length + at)),
  );
}
