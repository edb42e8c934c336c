import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import { FileResults } from '../../file-stamps.ts';
import { once } from '../../promises.ts';
import { DATASET, patchFile } from '../carpet/catalog.ts';
import { isText, type Output, parseFileName } from '../carpet/files.ts';
import { openOutputs } from '../carpet/open.ts';
import type { Database } from '../types.ts';
import { GRID_TEXT, UNREAD } from './names.ts';
import { leftOut, type RunFiles } from './run-files.ts';

/** The files of one variable or group along one set of axes, across restarts. */
export interface Member {
  path: string;
  variables: string[];
  open(): Promise<Database>;
}

/**
 * Output that was written at the same iterations on the same grid. Listing every dataset of a run would take minutes,
 * so only the first member is opened, and the others when they are plotted.
 */
export interface Family {
  /** Empty for 3D. */
  axes: string;
  members: Member[];
  first: Database;
}

/** Planes come first, since they make the quickest and clearest first picture. */
const AXES = ['xy', 'xz', 'yz', '', 'x', 'y', 'z'];

/** Of text, enough to show how often it is written. */
const TEXT_ITERATIONS = 3;

/** A run that is followed is opened again at each of its horizons' outputs, and its grids change far less often. */
const glances = new FileResults<{ variables: string[]; grid: string }>(5000);
const firsts = new FileResults<Database>(32);

export async function findFamilies({ paths, notes }: RunFiles): Promise<Family[]> {
  const families = new Map<string, Family>();
  for (const { axes, outputs } of outputsOf(paths)) {
    const [path] = outputs[0].paths;
    const files = JSON.stringify(outputs);
    const add = async (): Promise<void> => {
      const { variables, grid } = await glances.get(files, () => glance(outputs));
      if (variables.length === 0) return void notes.push(`${path} holds no Carpet grid functions. It is left out.`);
      const member = { path, variables, open: once(() => openOutputs(outputs, axes)) };
      const key = JSON.stringify([axes, grid, outputs.map(({ paths }) => [dirname(paths[0]), paths.length])]);
      const family = families.get(key) ?? { axes, members: [], first: await firsts.get(files, member.open) };
      if (family.first.timeline.times.length === 0) throw new Error('its datasets give no time');
      if (family.members.length === 0) notes.push(...(family.first.notes ?? []));
      family.members.push(family.members.length === 0 ? { ...member, open: async () => family.first } : member);
      families.set(key, family);
    };
    await add().catch(leftOut(notes, path));
  }
  return [...families.values()];
}

function outputsOf(paths: RunFiles['paths']): { axes: string; outputs: Output[] }[] {
  const found = new Map<string, { axes: string; folders: Map<string, Output> }>();
  for (const [name, files] of paths) {
    if (!(name.endsWith('.h5') || GRID_TEXT.test(name)) || UNREAD.test(name)) continue;
    const { stem, axes: named } = parseFileName(name);
    const axes = named === 'xyz' ? '' : named;
    const key = JSON.stringify([axes, stem, isText(name)]);
    const entry = found.get(key) ?? { axes, folders: new Map() };
    found.set(key, entry);
    for (const file of files) {
      if (!entry.folders.get(dirname(file))?.paths.push(file))
        entry.folders.set(dirname(file), { stem, paths: [file] });
    }
  }
  return [...found.values()]
    .sort((a, b) => AXES.indexOf(a.axes) - AXES.indexOf(b.axes))
    .map(({ axes, folders }) => ({
      axes,
      outputs: [...folders.keys()].sort().flatMap((key) => folders.get(key) ?? []),
    }));
}

/** The variables of the first file that has any, and a digest of its iterations, levels and components. */
async function glance(outputs: Output[]): Promise<{ variables: string[]; grid: string }> {
  const failures: unknown[] = [];
  for (const path of outputs.flatMap(({ paths }) => paths)) {
    const names = await patchFile(path, TEXT_ITERATIONS)
      .names('/')
      .catch((error) => void failures.push(error));
    const datasets = (names ?? []).filter((name) => DATASET.test(name)).map((name) => name.split(/ (.*)/));
    if (datasets.length === 0) continue;
    const places = [...new Set(datasets.map(([, place]) => place))].sort();
    return {
      variables: [...new Set(datasets.map(([variable]) => variable.replace('::', '--')))],
      // Each grid array has a size of its own.
      grid: places.every((place) => place.includes(' rl='))
        ? createHash('sha1').update(String(places)).digest('hex')
        : path,
    };
  }
  if (failures.length > 0) throw failures[0];
  return { variables: [], grid: '' };
}
