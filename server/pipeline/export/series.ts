import { randomUUID } from 'node:crypto';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { FarglassError } from '../../../shared/errors.ts';
import type { ExportedSeries, PlotSeries, SeriesRequest } from '../../../shared/protocol/series-export.ts';
import { expandHome } from '../../account.ts';
import { horizonSeries } from '../../horizons/export.ts';
import type { Block } from '../../mesh/types.ts';
import { type WrittenStep, writeIndexes, writeStepFile } from '../../writers/series-index.ts';
import { makeStage, moveIntoPlace, removeStage, requireRoom } from '../../writers/staging.ts';
import { evaluate, type Session } from '../evaluate.ts';
import { gatherByKey } from '../parts.ts';
import { writeBlocks } from './vtk-xml.ts';

interface Series {
  name: string;
  /** Collective. Writes the files of the steps that have anything, and lists them all. */
  write(folder: string): Promise<WrittenStep[]>;
}

/** Most of the time for a small file is spent waiting for the disk. */
const FILES_AT_ONCE = 16;

/** Collective. Nothing appears under the names asked for until every file has been written. */
export async function exportSeries(request: SeriesRequest, session: Session): Promise<ExportedSeries[]> {
  const { team } = session;
  const target = resolve(homedir(), expandHome(request.path));
  const folder = 'pipeline' in request ? dirname(target) : target;
  const all =
    'pipeline' in request
      ? [plotSeries(target, request, session)]
      : await seriesOfHorizons(request.horizonsOf, session);
  const own = join(folder, `.export-${randomUUID()}`);
  if (team.index === 0) {
    for (const { name } of all) await requireRoom(folder, name, request.replace);
    await makeStage(own, folder);
  }
  let stage = own;
  const written: { name: string; steps: WrittenStep[] }[] = [];
  try {
    [stage] = await team.allGather(own);
    for (const { name, write } of all) written.push({ name, steps: await write(join(stage, name)) });
    if (written.some(({ steps }) => steps.length === 0))
      throw new FarglassError(`Nothing was written to ${target}: every step is empty.`);
    if (team.index === 0) {
      for (const { name, steps } of written) await writeIndexes(stage, name, steps);
      session.signal.throwIfAborted();
      await moveIntoPlace(
        stage,
        folder,
        all.map(({ name }) => name),
      );
      await removeStage(stage);
    }
  } catch (error) {
    // The members stop one by one, and the last clears what the others could not.
    await removeStage(stage);
    throw error;
  }
  return written.map(({ name, steps }) => {
    const [pvd, visit] = ['pvd', 'visit'].map((extension) => join(folder, `${name}.${extension}`));
    return { pvd, visit, steps: steps.length };
  });
}

function plotSeries(target: string, { pipeline, variables }: PlotSeries, outer: Session): Series {
  const name = basename(target).replace(/\.(?:pvd|visit)$/i, '');
  if (/^\.*$|[\r\n\\]|^\s|\s$/.test(name)) throw new FarglassError(`${JSON.stringify(name)} cannot name a series.`);
  const session = { ...outer, progress: () => {} };
  const write = async (folder: string): Promise<WrittenStep[]> => {
    const { timeSteps, times } = await session.sources.timeline(pipeline.path);
    const steps: WrittenStep[] = [];
    for (let state = 0; state < timeSteps; state++) {
      if (session.team.index === 0) outer.progress(`Writing ${name}`, state, timeSteps);
      const scratch = session.sources.cache.scope();
      try {
        const asked = { ...pipeline, state, step: undefined };
        const { dataset, context } = await evaluate(asked, variables, { ...session, scratch });
        const options = { time: times[state] ?? context.step.time, cycle: context.step.cycle, signal: session.signal };
        const prefix = `${dataset.source?.name}/`;
        const files = await writeBlocks(context.keep(dataset), session, name, (block, part, count) =>
          writeStepFile(
            folder,
            { step: steps.length, part: count > 1 ? part : undefined },
            withShortNames(block, prefix),
            options,
          ),
        );
        if (files.length > 0) steps.push({ time: options.time, files });
      } finally {
        scratch.close();
      }
    }
    return steps;
  };
  return { name, write };
}

/** `AhA/surface/RicciScalar` is `RicciScalar` in a file that holds nothing but that surface. */
function withShortNames(block: Block, prefix: string): Block {
  const short = (name: string): string => (name.startsWith(prefix) ? name.slice(prefix.length) : name);
  return { ...block, fields: new Map([...block.fields].map(([name, field]) => [short(name), field])) };
}

/** The members take the steps in turn. */
async function seriesOfHorizons(path: string, session: Session): Promise<Series[]> {
  const { team, signal, sources, progress } = session;
  const all = (await Promise.all((await sources.horizons(path)).map(horizonSeries))).flat();
  if (all.length === 0) throw new FarglassError(`${path} has no horizons with shapes or centres.`);
  return all.map(({ name, times, blockAt }) => ({
    name,
    async write(folder) {
      const own = [...times.keys()].filter((step) => step % team.size === team.index);
      const entries: { key: number; value: WrittenStep }[] = [];
      const writeStep = async (step: number): Promise<void> => {
        const time = times[step];
        const file = await writeStepFile(folder, { step }, await blockAt(step, signal), { time, signal });
        progress(`Writing ${name}`, entries.push({ key: step, value: { time, files: [file] } }), own.length);
      };
      for (let first = 0; first < own.length; first += FILES_AT_ONCE) {
        signal.throwIfAborted();
        const batch = own.slice(first, first + FILES_AT_ONCE).map(writeStep);
        // None may still be writing when a failure clears the folder.
        await Promise.allSettled(batch);
        await Promise.all(batch);
      }
      return gatherByKey(session, entries, (steps) => steps);
    },
  }));
}
