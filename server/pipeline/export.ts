import { FarglassError } from '../../shared/errors.ts';
import type { ExportRequest } from '../../shared/protocol/engine.ts';
import { withoutPadding } from '../mesh/extract.ts';
import { type Block, GHOST_PADDING } from '../mesh/types.ts';
import { writeIndex, writePart, writeSingleBlock } from '../writers/export.ts';
import { evaluate, type Session } from './evaluate.ts';
import { foldBlocks } from './parts.ts';

/** Collective. Each member writes its own blocks. The index, if one is needed, comes first in the result. */
export async function exportData(
  { pipeline, path, variables }: ExportRequest,
  session: Session,
): Promise<{ files: string[] }> {
  const { dataset: result, context } = await evaluate(pipeline, variables, session);
  const dataset = context.keep(result);
  const options = { time: context.step.time, cycle: context.step.cycle, signal: session.signal };
  const keys = await foldBlocks(
    dataset,
    session,
    'Preparing the export',
    (_, part) => part.key,
    (all) => all,
  );
  if (keys.length === 0) throw new FarglassError(`Nothing was written to ${path}: the operators leave no zones.`);
  const single = keys.length === 1 && !/\.(vtm|visit)$/i.test(path);
  const firstNumbers = new Map(keys.map((key, at): [number, number] => [key, at]).reverse());
  const files = await foldBlocks(
    dataset,
    session,
    `Writing ${path}`,
    (block, { key }, place) =>
      single
        ? writeSingleBlock(path, asStored(block), options)
        : writePart(path, (firstNumbers.get(key) ?? 0) + place, asStored(block), options),
    (all) => all,
  );
  return { files: single || session.team.index > 0 ? files : [await writeIndex(path, files), ...files] };
}

/** The marks of slabs mean nothing to another program. */
function asStored(block: Block): Block {
  const ghostNodes = block.ghostNodes?.map((flags) => flags & ~GHOST_PADDING);
  return withoutPadding({ ...block, ghostNodes: ghostNodes?.some(Boolean) ? ghostNodes : undefined });
}
