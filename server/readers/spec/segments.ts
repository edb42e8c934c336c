import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { greatest } from 'd3-array';
import { noteFile } from '../../file-stamps.ts';
import { horizonTableName, SEGMENT } from './names.ts';

/** A folder that holds the segments of one part of a run: `Lev3_Ringdown`, `000_Inspiral`. */
const STAGE = /^(?:Lev\d+_|\d+_)?(?:Inspiral|Plunge|Merger|Ringdown)$/i;
const STAGE_ORDER = [/plunge/i, /merger/i, /ringdown/i];
/** What leads from a run's top folder to its segments. Of several, the last is the best resolved. */
const ON_THE_WAY = /^(?:Ev|Ecc\d+|Lev\d+)$/;
/** Where a segment keeps its horizons. */
const INNER = /^(?:Run|ApparentHorizons?|extracted-Horizons|Ah[A-Z]\.dir)$/;
const HDF5_NAME = /^Horizons(?:Dump)?\.h5$|(?:Reduction|Surface|Volume)\w*\.h5$/;
const MAX_DESCENT = 4;

interface Found {
  /** Earliest segment first. */
  files: string[];
  notes: string[];
}

interface Segment {
  path: string;
  /** SpEC's resolution. */
  level?: number;
}

const inOrder = new Intl.Collator('en', { numeric: true }).compare;

async function list(folder: string): Promise<string[]> {
  noteFile(folder);
  return (await readdir(folder).catch(() => [])).sort(inOrder);
}

async function segmentsIn(root: string): Promise<Segment[]> {
  const names = await list(root);
  for (const stage of names.filter((name) => STAGE.test(name)))
    names.push(...(await list(join(root, stage))).map((name) => join(stage, name)));
  const stageOf = (name: string): number => STAGE_ORDER.findLastIndex((stage) => stage.test(name));
  return names
    .sort((a, b) => stageOf(a) - stageOf(b))
    .flatMap((name) => {
      const match = SEGMENT.exec(basename(name));
      return match ? [{ path: join(root, name), level: match[1] === undefined ? undefined : Number(match[1]) }] : [];
    });
}

/** The same folder in every segment of its run and resolution, or undefined outside a segment. */
async function counterparts(folder: string): Promise<string[] | undefined> {
  const parts = resolve(folder).split(sep);
  const at = parts.findLastIndex((part) => SEGMENT.test(part));
  if (at < 0) return undefined;
  const own = parts.slice(0, at + 1).join(sep);
  const segments = await segmentsIn(STAGE.test(parts[at - 1]) ? dirname(dirname(own)) : dirname(own));
  const self = segments.find(({ path }) => path === own);
  return (
    self && segments.filter(({ level }) => level === self.level).map(({ path }) => join(path, ...parts.slice(at + 1)))
  );
}

/** The file in every segment, along with those beside it that `belongs` accepts. */
export async function filesLike(path: string, belongs: (path: string) => boolean): Promise<string[]> {
  const own = resolve(path);
  const files: string[] = [];
  for (const folder of (await counterparts(dirname(own))) ?? [dirname(own)]) {
    const beside = (await list(folder)).map((name) => join(folder, name));
    files.push(...beside.filter((file) => basename(file) === basename(own) || belongs(file)));
  }
  return files.includes(own) ? files : [own];
}

/** What a run, or any folder of it, has of horizons, tables and volumes. */
export async function filesOfRun(folder: string, depth = 0): Promise<Found> {
  const notes: string[] = [];
  let folders = await counterparts(folder);
  if (!folders) {
    const segments = await segmentsIn(folder);
    const finest = greatest(segments, ({ level }) => level ?? -1)?.level;
    const others = new Set(segments.flatMap(({ level }) => (level === finest ? [] : `Lev${level}`)));
    if (others.size > 0) notes.push(`This is Lev${finest}. For ${[...others].join(' or ')}, open one of its segments.`);
    folders = segments.filter(({ level }) => level === finest).map(({ path }) => path);
  }
  const files: string[] = [];
  for (const segment of folders.length > 0 ? folders : [folder]) files.push(...(await filesUnder(segment)));
  if (files.length > 0 || depth === MAX_DESCENT) return { files, notes };

  const ways = (await list(folder)).filter((name) => ON_THE_WAY.test(name));
  for (const way of ways.toReversed()) {
    const found = await filesOfRun(join(folder, way), depth + 1);
    if (found.files.length === 0) continue;
    if (ways.length > 1) found.notes.unshift(`Of the folders ${ways.join(', ')}, this is ${way}.`);
    return found;
  }
  return { files, notes };
}

async function filesUnder(folder: string, depth = 0): Promise<string[]> {
  const files: string[] = [];
  for (const name of await list(folder)) {
    const path = join(folder, name);
    if (HDF5_NAME.test(name) || horizonTableName(path)?.family.match(/^_?Ah[A-Z]_?$/)) files.push(path);
    else if (INNER.test(name) && depth < MAX_DESCENT) files.push(...(await filesUnder(path, depth + 1)));
  }
  return files;
}
