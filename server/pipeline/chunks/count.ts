import type { DomainSize } from '../../readers/types.ts';

/** A chunk has about one zone for so many nodes of a slab, which makes them about as large in memory. */
const NODES_PER_ZONE = 2;
const MAX_CHUNKS = 1024;
/** Chunks are all held at once, while the domains of a mesh that has more are read in turn. */
const MAX_DOMAINS = 4;
const MAX_NUMBER = 2 ** 31 - 1;

/** It depends on the data alone, so that answers do not depend on the team. A multiple of four is dealt out evenly. */
export function chunkCount({ zones, nodes }: DomainSize, domains: number, slabNodes: number): number {
  const size = Math.max(zones, nodes);
  const wanted = (size * NODES_PER_ZONE) / slabNodes;
  if (wanted < 1 / 2 || domains > MAX_DOMAINS || size > MAX_NUMBER) return 1;
  const count = Math.min(MAX_CHUNKS, 4 * Math.max(1, Math.round(wanted / 4)));
  return count <= (zones || nodes) ? count : 1;
}
