import type { Block } from '../../mesh/types.ts';
import type { Dataset, Part, TeamContext } from '../types.ts';

/* Which chunks belong together. */

/**
 * Collective. Whether these blocks, by their places in their parts, are the chunks of what would else be one block.
 * They then meet only at their seam nodes, and what else coincides is apart in the file.
 */
export async function areOneBlock(
  { chunked, source, images = 1 }: Dataset,
  blocks: { place: number }[],
  { team }: TeamContext,
): Promise<boolean> {
  if (!chunked || source?.domains !== 1 || images > 1) return false;
  return team.allReduce(
    blocks.every(({ place }) => place === 0),
    (a, b) => a && b,
  );
}

/** The same for the chunks of one image of one domain, and for no others. */
export const imageOf = ({ images = 1 }: Dataset, { domain }: Block, { key }: Part): number =>
  domain * images + (key % images);
