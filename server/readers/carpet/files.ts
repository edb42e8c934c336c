import { readdir } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { noteFile } from '../../file-stamps.ts';
import { RESTART, SHAPE } from '../cactus/names.ts';

/** `rho.xy.file_3.h5` has the stem `rho`, the axes `xy` and the process 3. */
interface FileName {
  stem: string;
  /** Empty for 3D output that does not name them. */
  axes: string;
  process?: number;
}

/** The files that one run of Cactus wrote for one variable or group: one, or one for each process. */
export interface Output {
  stem: string;
  paths: string[];
}

export function parseFileName(path: string): FileName {
  const [, stem, axes = '', process] = /^(.*?)(?:\.(xyz|xy|xz|yz|x|y|z|d))?(?:\.file_(\d+))?(?:\.h5|\.asc)?$/s.exec(
    basename(path),
  ) as RegExpExecArray;
  return { stem, axes, process: process === undefined ? undefined : Number(process) };
}

export const isText = (path: string): boolean => path.endsWith('.asc');

export function processFile(sibling: string, process: number): string {
  return sibling.replace(/\.file_\d+(\.h5)?$/, `.file_${process}$1`);
}

/** The names of the three components of the vector that `name` would be part of, and the vector's name. */
export function vectorOf(
  name: string,
  exists: (name: string) => boolean,
): { name: string; parts: string[] } | undefined {
  const [, indexed] = /^(.+)\[[012]\]$/.exec(name) ?? [];
  const [, lettered, separator] = /^(.*?[^-_])(_?)[xyz]$/.exec(name) ?? [];
  if (indexed === undefined && lettered === undefined) return undefined;
  const parts = [0, 1, 2].map((axis) => (indexed ? `${indexed}[${axis}]` : `${lettered}${separator}${'xyz'[axis]}`));
  // gxx, gxy and gxz are a row of a tensor, and a[0] to a[2] may begin a longer list.
  const partOfMore = indexed ? exists(`${indexed}[3]`) : lettered.endsWith('x') && exists(`${lettered.slice(0, -1)}yy`);
  return !partOfMore && parts.every(exists) ? { name: indexed ?? lettered, parts } : undefined;
}

/** What belongs with the file: other processes, other components of its vector, and other restarts, earliest first. */
export async function findOutputs(path: string): Promise<Output[]> {
  const entry = parseFileName(path);
  const folders: Map<string, string[]>[] = [];
  for (const folder of await restartFolders(dirname(path))) {
    const byStem = new Map<string, string[]>();
    for (const name of await list(folder)) {
      const { stem, axes, process } = parseFileName(name);
      const alike = axes === entry.axes && (name.endsWith('.h5') || name === basename(path));
      // A folder may hold both kinds of file from two runs, and then they are not one output.
      const otherKind = folder === dirname(path) && (process === undefined) !== (entry.process === undefined);
      if (!alike || otherKind) continue;
      if (!byStem.get(stem)?.push(join(folder, name))) byStem.set(stem, [join(folder, name)]);
    }
    folders.push(byStem);
  }
  const stems = vectorOf(entry.stem, (stem) => folders.some((byStem) => byStem.has(stem)))?.parts ?? [entry.stem];
  const outputs = folders
    .flatMap((byStem) => stems.map((stem) => ({ stem, paths: byStem.get(stem) ?? [] })))
    .filter(({ paths }) => paths.length > 0);
  return outputs.some(({ paths }) => paths.includes(path)) ? outputs : [{ stem: entry.stem, paths: [path] }];
}

/** The same folder under each `output-NNNN` of the run, or only itself outside a run. */
export async function restartFolders(folder: string): Promise<string[]> {
  const parts = folder.split(sep);
  const at = parts.findLastIndex((part) => RESTART.test(part));
  if (at < 0) return [folder];
  const run = parts.slice(0, at).join(sep) || sep;
  const restarts = (await list(run)).filter((name) => RESTART.test(name));
  return restarts.map((restart) => join(run, restart, ...parts.slice(at + 1)));
}

async function list(folder: string): Promise<string[]> {
  noteFile(folder);
  const names = await readdir(folder).catch(() => []);
  // Horizon shapes may outnumber the rest by a thousand to one.
  return names.filter((name) => !SHAPE.test(name)).sort(new Intl.Collator('en', { numeric: true }).compare);
}
