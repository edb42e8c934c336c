import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import type { SourceInfo, Timeline } from '../../shared/protocol/catalog.ts';
import { isSeriesName, seriesMembers } from '../../shared/series.ts';
import { isSimulationPath } from '../../shared/simulations.ts';
import { noteFile } from '../file-stamps.ts';
import { failingWith } from './failing.ts';
import { FOLDER_FORMATS, FORMATS } from './formats.ts';
import { openFileSeries } from './indexes/file-series.ts';
import { requireState } from './indexes/steps.ts';
import { cannotRead, inFile } from './io/failures.ts';
import { readUpTo, withFile } from './io/input-file.ts';
import { useOf } from './other-files.ts';
import type { Database, Format, Step } from './types.ts';

const HEAD_BYTES = 8192;
const MAX_INDEX_DEPTH = 4;
/** How many steps are tried for a description when the first ones are bad. */
const STEPS_TRIED = 8;

/** Opens a file, a run's folder, or a series named `disc_*.vtu database` or `disc_*.vtu`. Only headers are read. */
export async function openDatabase(path: string): Promise<Database> {
  if (isSimulationPath(path)) return checked(path, await (await import('../live/steps.ts')).openSimulation(path));
  if ((await stat(path).catch(() => undefined))?.isDirectory()) return openFolder(path);
  const members = await seriesFiles(path);
  if (!members) return openFile(path, []);
  const context = { open: (member: string) => openFile(member, []) };
  for (const format of FORMATS) {
    const series = await format.openSeries?.(members, context);
    if (series) return checked(path, series);
  }
  return openFileSeries(path, members, context);
}

/** A source's steps and what one of them holds. With no state given, that is the first step that can be read. */
export async function describeSource(path: string, state?: number): Promise<SourceInfo> {
  const database = await openDatabase(path);
  const step = state === undefined ? await firstGoodStep(database) : await database.step(state);
  return sourceInfo(database, step, (await database.readTimeline?.()) ?? database.timeline);
}

export function sourceInfo(
  { format, horizons, notes = [], stepKeys }: Database,
  step: Step,
  timeline: Timeline,
): SourceInfo {
  const all = [...notes, ...(step.notes ?? [])];
  return {
    ...step.info,
    ...timeline,
    format,
    notes: all,
    ...(horizons?.length && { horizons: horizons.length }),
    ...(stepKeys && { stepKeys }),
  };
}

async function firstGoodStep(database: Database): Promise<Step> {
  const failures: unknown[] = [];
  do {
    try {
      const step = await database.step(failures.length);
      const notes = failures.map((error, state) => `Step ${state} fails. ${toFailure(error).message}`);
      return { info: step.info, notes: [...notes, ...(step.notes ?? [])], domain: step.domain.bind(step) };
    } catch (error) {
      failures.push(error);
    }
  } while (failures.length < Math.min(STEPS_TRIED, database.timeline.timeSteps));
  throw failures[0];
}

async function seriesFiles(path: string): Promise<string[] | undefined> {
  if (!isSeriesName(basename(path)) || (await stat(path).catch(() => undefined))) return undefined;
  const folder = dirname(path);
  noteFile(folder);
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => Promise.reject(inFile(path, error)));
  const names = entries.filter((entry) => !entry.isDirectory()).map((entry) => entry.name);
  const members = seriesMembers(basename(path), names);
  if (members.length === 0) throw cannotRead(path, 'no file matches that pattern', 'missing-file');
  return members.map((name) => join(folder, name));
}

async function openFolder(path: string): Promise<Database> {
  for (const format of FOLDER_FORMATS) {
    const database = await format.open(path).catch((error) => Promise.reject(inFile(path, error)));
    if (database) return checked(path, database);
  }
  const hint = `Name a file in it. Only these open as a whole folder: ${FOLDER_FORMATS.map(({ name }) => name).join(', ')}.`;
  throw cannotRead(path, 'it is a folder, and holds no run', 'is-folder', hint);
}

async function openFile(path: string, indexes: string[]): Promise<Database> {
  const head = await withFile(path, (file) => readUpTo(file, 0, HEAD_BYTES));
  if (head.length === 0) throw cannotRead(path, 'it is empty');
  try {
    const real = await realpath(path);
    if (indexes.includes(real)) throw cannotRead(path, 'it is an index that includes itself');
    if (indexes.length > MAX_INDEX_DEPTH)
      throw cannotRead(path, `it lies under more than the limit of ${MAX_INDEX_DEPTH} indexes`);
    const context = { open: (named: string) => openFile(named, [...indexes, real]) };
    return checked(path, await formatOf(path, head).open(path, context));
  } catch (error) {
    throw inFile(path, error);
  }
}

function formatOf(path: string, head: Uint8Array): Format {
  const name = path.toLowerCase();
  const format =
    FORMATS.find((candidate) => candidate.recognises(head, path)) ??
    FORMATS.find(({ extensions }) => extensions.some((extension) => name.endsWith(extension))) ??
    FORMATS.find((candidate) => candidate.resembles?.(head, path));
  if (format) return format;
  const hint = useOf(path) ?? `Farglass reads these formats: ${FORMATS.map((known) => known.name).join(', ')}.`;
  throw cannotRead(path, 'its format is unknown', 'unknown-format', hint);
}

/** Refuses steps and domains that do not exist, and names the file in whatever a reader throws. */
function checked(path: string, database: Database): Database {
  const named = (error: unknown): Promise<never> => Promise.reject(inFile(path, error));
  return {
    format: database.format,
    timeline: database.timeline,
    notes: database.notes,
    horizons: database.horizons,
    readTimeline: database.readTimeline?.bind(database),
    stepKeys: database.stepKeys,
    filesOf: database.filesOf?.bind(database),
    async step(state) {
      requireState(path, state, database.timeline.timeSteps);
      const step = await database.step(state).catch(named);
      const { info, notes, planeZ, headerBytes, witnesses } = step;
      return {
        info,
        notes,
        planeZ,
        headerBytes,
        witnesses,
        async domain(mesh, index) {
          const domains = info.meshes.find(({ name }) => name === mesh)?.domains ?? 0;
          if (!(index >= 0 && index < domains)) throw new FarglassError(`${path} has no domain ${index} of "${mesh}".`);
          return failingWith(await step.domain(mesh, index).catch(named), named);
        },
      };
    },
  };
}
