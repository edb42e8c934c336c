import { arrayBytes } from '../../shared/rpc/frames.ts';
import type { Block } from '../mesh/types.ts';
import { forEachPart, gatherByKey } from '../pipeline/parts.ts';
import type { Dataset, TeamContext } from '../pipeline/types.ts';

const MAX_BYTES = 32 * 2 ** 20;

/** Collective. All the parts on every member, if they are small enough. Not for collective steps, which would count them many times. */
export async function replicated(dataset: Dataset, context: TeamContext): Promise<Dataset | undefined> {
  const own: { key: number; value: { key: number; blocks: Block[] } }[] = [];
  let bytes = 0;
  await forEachPart(dataset, context, 'Sharing the mesh', async ({ key, load }) => {
    if (bytes > MAX_BYTES) return;
    const blocks = await load();
    bytes += arrayBytes(blocks);
    own.push({ key, value: { key, blocks } });
  });
  if ((await context.team.allReduce(bytes, (a, b) => a + b)) > MAX_BYTES) return undefined;
  const all = await gatherByKey(context, own, (parts) => parts);
  return { ...dataset, parts: all.map(({ key, blocks }) => ({ key, load: async () => blocks })) };
}
