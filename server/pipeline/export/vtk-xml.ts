import { FarglassError } from '../../../shared/errors.ts';
import type { ExportRequest } from '../../../shared/protocol/engine.ts';
import { withoutPadding } from '../../mesh/extract.ts';
import { type Block, GHOST_PADDING } from '../../mesh/types.ts';
import { writeIndex, writePart, writeSingleBlock } from '../../writers/export.ts';
import { evaluate, type Session } from '../evaluate.ts';
import { foldBlocks } from '../parts.ts';
import type { Dataset } from '../types.ts';

/** Collective. Each member writes its own blocks. The index, if one is needed, comes first in the result. */
export async function exportData(
  { pipeline, path, variables }: ExportRequest,
  session: Session,
): Promise<{ files: string[] }> {
  const indexed = /\.(vtm|visit)$/i.test(path);
  const { dataset, context } = await evaluate(pipeline, variables, { ...session, cellsWhole: !indexed });
  const options = { time: context.step.time, cycle: context.step.cycle, signal: session.signal };
  const isSingle = (count: number): boolean => count === 1 && !indexed;
  const files = await writeBlocks(context.keep(dataset), session, `Writing ${path}`, (block, number, count) =>
    isSingle(count) ? writeSingleBlock(path, block, options) : writePart(path, number, block, options),
  );
  if (files.length === 0) throw new FarglassError(`Nothing was written to ${path}: the operators leave no zones.`);
  return {
    files: isSingle(files.length) || session.team.index > 0 ? files : [await writeIndex(path, files), ...files],
  };
}

/** Collective. Each member writes its own blocks, which are numbered over the team. Gives all the files in order. */
export async function writeBlocks(
  dataset: Dataset,
  session: Session,
  label: string,
  write: (block: Block, number: number, count: number) => Promise<string>,
): Promise<string[]> {
  const keys = await foldBlocks(
    dataset,
    session,
    'Preparing the export',
    (_, part) => part.key,
    (all) => all,
  );
  const firstNumbers = new Map(keys.map((key, at): [number, number] => [key, at]).reverse());
  return foldBlocks(
    dataset,
    session,
    label,
    (block, { key }, place) => write(asStored(block), (firstNumbers.get(key) ?? 0) + place, keys.length),
    (all) => all,
  );
}

/** The marks of slabs mean nothing to another program. */
function asStored(block: Block): Block {
  const ghostNodes = block.ghostNodes?.map((flags) => flags & ~GHOST_PADDING);
  return withoutPadding({ ...block, ghostNodes: ghostNodes?.some(Boolean) ? ghostNodes : undefined });
}
