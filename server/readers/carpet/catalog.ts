import { type FarglassError, toFailure } from '../../../shared/errors.ts';
import { type Dataset, Hdf5File } from '../hdf5/file.ts';
import { numbersOf } from '../hdf5/values.ts';
import { isText, type Output, parseFileName, processFile } from './files.ts';
import { TextFile } from './text-file.ts';

export const PARAMETER_GROUP = '/Parameters and Global Attributes';

export type PatchData = Pick<Dataset, 'shape' | 'length' | 'select' | 'checkSize'>;

/** HDF5, or text that is made to look like it. */
export interface PatchFile extends Pick<Hdf5File, 'names' | 'attributes' | 'fail'> {
  dataset(path: string): Promise<PatchData>;
}

/** Text has no list of its contents, so a look at it may be limited to its first iterations. */
export const patchFile = (path: string, mostIterations?: number): PatchFile =>
  isText(path) ? new TextFile(path, mostIterations) : new Hdf5File(path);

/** One dataset: one component of one variable at one iteration. */
export interface Patch {
  file: PatchFile;
  dataset: string;
  variable: string;
  map: number;
  /** Absent for a grid array. */
  level?: number;
  component: number;
}

export interface Iteration {
  cycle: number;
  patches: Patch[];
  /** Why this iteration is not whole. */
  fault?: FarglassError;
}

export const DATASET = /^(\S+) it=(\d+)(?: tl=(\d+))?(?: ml=(\d+))?(?: m=(\d+))?(?: rl=(\d+))?(?: c=(\d+))?$/;

/** Lists the datasets of all outputs by iteration. A restart replaces all that others wrote from its start on. */
export async function catalogue(outputs: Output[], entry = ''): Promise<{ iterations: Iteration[]; notes: string[] }> {
  const notes: string[] = [];
  const runsByStem = new Map<string, Iteration[][]>();
  for (const { stem, paths } of outputs) {
    try {
      const run = await readOutput(paths, paths.includes(entry) ? entry : paths[0]);
      if (run.length > 0) runsByStem.set(stem, [...(runsByStem.get(stem) ?? []), run]);
    } catch (error) {
      if (paths.includes(entry)) throw error;
      notes.push(`${toFailure(error).message} It is left out.`);
    }
  }
  const merged = new Map<number, Iteration>();
  for (const runs of runsByStem.values()) {
    runs.sort((a, b) => a[0].cycle - b[0].cycle);
    const kept = runs.flatMap((run, i) => run.filter(({ cycle }) => cycle < (runs[i + 1]?.[0].cycle ?? Infinity)));
    for (const { cycle, patches, fault } of kept) {
      const known = merged.get(cycle);
      merged.set(cycle, { cycle, patches: known?.patches.concat(patches) ?? patches, fault: known?.fault ?? fault });
    }
  }
  return { iterations: inOrder(merged), notes };
}

async function readOutput(paths: string[], first: string): Promise<Iteration[]> {
  const { axes, process } = parseFileName(first);
  const iterations = new Map<number, Iteration>();
  const ends: { path: string; cycle: number; level: number }[] = [];
  for (const path of process === undefined ? [first] : await processFiles(paths, first)) {
    const file = patchFile(path);
    const end = { path, cycle: -1, level: Infinity };
    for (const dataset of await file.names('/')) {
      const [, variable, it, timeLevel = 0, multigrid = 0, map = 0, level, component = 0] = DATASET.exec(dataset) ?? [];
      if (variable === undefined || Number(timeLevel) > 0 || Number(multigrid) > 0) continue;
      const cycle = Number(it);
      const iteration = iterations.get(cycle) ?? { cycle, patches: [] };
      iterations.set(cycle, iteration);
      iteration.patches.push({
        file,
        dataset: `/${dataset}`,
        variable: variable.replace('::', '--'),
        map: Number(map),
        level: level === undefined ? undefined : Number(level),
        component: Number(component),
      });
      end.cycle = Math.max(end.cycle, cycle);
      end.level = Math.min(end.level, Number(level ?? Infinity));
    }
    ends.push(end);
  }
  // A plane may leave a process's part of the grid, but in 3D a process that held a level has stopped writing.
  for (const iteration of axes === '' || axes === 'xyz' ? iterations.values() : []) {
    const { cycle, patches } = iteration;
    const short = ends.find((end) => end.cycle < cycle && patches.some(({ level }) => level === end.level));
    if (short) iteration.fault = patchFile(short.path).fail(`it ends before iteration ${cycle}`);
  }
  return inOrder(iterations);
}

async function processFiles(found: string[], first: string): Promise<string[]> {
  if (isText(first)) return found;
  const attributes = await new Hdf5File(first).attributes(PARAMETER_GROUP, ['nioprocs']);
  const [count = found.length] = numbersOf(attributes.get('nioprocs'));
  const numbered = new Map(found.map((path) => [parseFileName(path).process, path]));
  const { axes } = parseFileName(first);
  // Only a process that has something to write makes a file for a plane or a line.
  if (axes !== '' && axes !== 'xyz') return found;
  // With fewer writers than processes, the files are numbered in steps.
  if (found.length === count) return found;
  const paths: string[] = [];
  for (let process = 0; process < count; process++) {
    const path = numbered.get(process);
    if (path) paths.push(path);
    else throw new Hdf5File(first).fail(`it is one of ${count} files, and ${processFile(first, process)} is missing`);
  }
  return paths;
}

function inOrder(iterations: Map<number, Iteration>): Iteration[] {
  return [...iterations.values()].sort((a, b) => a.cycle - b.cycle);
}
