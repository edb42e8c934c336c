import { existsSync } from 'node:fs';
import { basename, dirname, relative, sep } from 'node:path';
import { horizonDatabase } from '../../horizons/database.ts';
import { latestAt } from '../../horizons/series.ts';
import { type Content, contentsOf, timeCurve } from '../assembly/contents.ts';
import { cannotRead } from '../io/failures.ts';
import { COLUMNS } from '../tables/columns.ts';
import type { Database, OpenContext } from '../types.ts';
import { Clock, type Ticks } from './clock.ts';
import { findFamilies } from './grid-families.ts';
import { gridFunctions } from './grid-functions.ts';
import { type Diagnostics, foundHorizons, readDiagnostics } from './horizons.ts';
import { addMeasures } from './measures.ts';
import { RESTART, SCALARS, UNREAD } from './names.ts';
import { readJoined } from './restarts.ts';
import { findRunFiles, looksLikeRun, type RunFiles, shapeFiles, shapePath } from './run-files.ts';
import { readShape } from './shape-file.ts';
import { ITERATION, TIME } from './table-layout.ts';
import { findTimeSeries, readSeries } from './time-series.ts';

/** A folder's horizons, grid functions and time series, across its restarts. */
export async function openRun(folder: string): Promise<Database | undefined> {
  if (!(await looksLikeRun(folder))) return undefined;
  const run = await findRunFiles(folder);
  const { notes } = run;
  const diagnostics = await readDiagnostics(run);
  const families = await findFamilies(run);
  const series = await findTimeSeries(run);
  if (diagnostics.size + run.shapes.length + families.length + series.size === 0) {
    if (notes.length === 0) return undefined;
    throw cannotRead(folder, 'it is a folder, and holds no Cactus output that can be read', 'is-folder', notes[0]);
  }
  const grids = families.map(({ first: { timeline } }): Ticks => [timeline.cycles, timeline.times]);
  const clock = await clockOf(run, diagnostics, grids);
  const horizons = foundHorizons(diagnostics, run.shapes, clock);
  if (horizons.length > 0) await addMeasures(horizons, series, parameterFiles(folder, run), notes);
  for (const { name } of horizons.filter(({ index }) => !diagnostics.has(index)))
    notes.push(`There is no BH_diagnostics.${name}.gp, so the centre, radius and area of ${name} are unavailable.`);
  notes.push(...passedOver(folder, run));
  const curves = [...series].map(([name, column]) => timeCurve(name, () => readSeries(column)));
  const gridsAt = gridFunctions(families);
  return horizonDatabase({
    format: 'Cactus run',
    horizons,
    notes,
    times: grids.flatMap(([, times]) => Array.from(times)),
    cycleAt: clock.iterationAt,
    contents: async (time, stepNotes) => [...(await gridsAt(time, stepNotes)), ...curves],
  });
}

/** Shape files of one folder on their own. The files beside them give only their times. */
export async function openShapes(paths: string[], context: OpenContext): Promise<Database> {
  const folder = dirname(paths[0]);
  const shapes = shapeFiles(
    folder,
    paths.map((path) => basename(path)),
  );
  if (paths.length === 1) await readShape(paths[0]);
  const run = { ...(await findRunFiles(folder, 1)), shapes };
  const clock = await clockOf(run, await readDiagnostics(run), []);
  const horizons = foundHorizons(new Map(), shapes, clock);
  // The columns of one horizon's files are on offer too, as in any other table.
  const columns = async (time: number): Promise<Content[]> => {
    const path = shapePath(shapes[0], shapes[0].iterations[latestAt(horizons[0].times, time)]);
    const table = await COLUMNS.open(path, context);
    return table.step(0).then(contentsOf, () => []);
  };
  return horizonDatabase({
    format: 'AHFinderDirect shape',
    horizons,
    notes: run.notes,
    cycleAt: clock.iterationAt,
    contents: shapes.length === 1 ? columns : undefined,
  });
}

/** A shape's name has only its iteration. With no diagnostics, any time series can say when that was. */
async function clockOf({ paths, shapes, notes }: RunFiles, diagnostics: Diagnostics, grids: Ticks[]): Promise<Clock> {
  const ticks = [...diagnostics.values()].map(([iterations, times]): Ticks => [iterations, times]);
  const scalars = ticks.length === 0 && shapes.length > 0 && [...paths].find(([name]) => SCALARS.test(name));
  if (scalars) ticks.push((await readJoined(scalars[1], [ITERATION, TIME], () => () => undefined)) as unknown as Ticks);
  const clock = new Clock([...ticks, ...grids]);
  if (shapes.some(({ iterations }) => !iterations.every((iteration) => clock.knows(iteration))))
    notes.push('No file gives the times of the shapes, so their iterations stand in for them.');
  return clock;
}

/** Cactus's output folder is often named after the parameter file, and lies beside it. */
function parameterFiles(folder: string, { paths }: RunFiles): string[] {
  const inside = [...paths].flatMap(([name, files]) => (name.endsWith('.par') ? files : []));
  return inside.length > 0 ? inside.sort() : [`${folder}.par`].filter(existsSync);
}

function passedOver(folder: string, { paths }: RunFiles): string[] {
  const notes: string[] = [];
  const unread = [...paths.keys()].filter((name) => UNREAD.test(name));
  if (unread.length > 0) notes.push(`Diagonal output and 0D HDF5 are left out of a run: ${unread[0]} and the like.`);
  const isOutsideRestarts = (path: string): boolean => !RESTART.test(relative(folder, path).split(sep)[0]);
  const twice = [...paths].find(
    ([name, files]) => !name.endsWith('.par') && files.filter(isOutsideRestarts).length > 1,
  );
  if (twice) notes.push(`${twice[0]} is in several folders, which are taken for restarts of one run.`);
  return notes;
}
