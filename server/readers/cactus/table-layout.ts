import { basename } from 'node:path';
import type { ByteSource } from '../io/input-file.ts';
import { TextCursor } from '../io/text-cursor.ts';
import { DIAGNOSTICS, ILLINOIS_SPIN, MAYA_SPIN, MULTIPOLE, SCALARS } from './names.ts';

export const ITERATION = 'iteration';
export const TIME = 'time';

/** The columns by name, counted from 0. */
export type Layout = Map<string, number>;

/** The quantities of BH_diagnostics, with the numbers that its header gives them. */
export const DIAGNOSTIC_COLUMNS = {
  iteration: 1,
  time: 2,
  centerX: 3,
  centerY: 4,
  centerZ: 5,
  minRadius: 6,
  maxRadius: 7,
  meanRadius: 8,
  circumferenceXY: 21,
  circumferenceXZ: 22,
  circumferenceYZ: 23,
  area: 26,
  irreducibleMass: 27,
};

const MAX_HEADER_LINES = 2000;
const NUMBERED_NAMES = /^#\s*(?:(?:column format|data columns)\s*:\s*)?(\d+:[a-z].*)$/i;
const ONE_COLUMN = /^#\s*column\s+(\d+)\s*[=:]\s*(\S.*)$/i;

const inOrder = (...names: string[]): Layout => new Map(names.map((name, at) => [name, at]));

/** Known from the file's name alone, which spares a look into it. */
export function layoutByName(name: string): Layout | undefined {
  if (DIAGNOSTICS.test(name)) return new Map(Object.entries(DIAGNOSTIC_COLUMNS).map(([key, at]) => [key, at - 1]));
  if (MAYA_SPIN.test(name)) return inOrder(TIME, 'Sx', 'Sy', 'Sz', 'Px', 'Py', 'Pz');
  if (ILLINOIS_SPIN.test(name)) return inOrder(TIME, 'Jx', 'Jy', 'Jz');
  return MULTIPOLE.test(name) ? inOrder(TIME, 're', 'im') : undefined;
}

/** Undefined for a file that has no rows yet. */
export async function readLayout(file: ByteSource, path: string): Promise<Layout | undefined> {
  const fixed = layoutByName(basename(path));
  if (fixed) return fixed;
  const [, stem = basename(path, '.asc'), reduction] = SCALARS.exec(basename(path)) ?? [];
  const names = new Map<number, string>();
  const cursor = new TextCursor(file);
  for (let count = 0; count < MAX_HEADER_LINES && !cursor.atEnd; count++) {
    const line = await cursor.line();
    if (/^[-+.\d]/.test(line)) return layoutOf(names, stem, reduction);
    const named = [...(NUMBERED_NAMES.exec(line)?.[1] ?? '').matchAll(/(?<!\S)(\d+):(\S+)/g), ONE_COLUMN.exec(line)];
    for (const found of named) if (found) names.set(Number(found[1]) - 1, found[2]);
  }
  return undefined;
}

function layoutOf(names: Map<number, string>, stem: string, reduction: string | undefined): Layout {
  const layout: Layout = new Map();
  for (const [at, name] of names) {
    if (/^(?:cctk_)?(?:it|itn|iteration)$/i.test(name) && !layout.has(ITERATION)) layout.set(ITERATION, at);
    else if (/^(?:cctk_)?(?:t|time)$/i.test(name) && !layout.has(TIME)) layout.set(TIME, at);
    else if (name === 'data') layout.set(stem, at);
    else if (reduction !== '' || !/^(?:tl|rl|c|ml|i?[xyz])$/.test(name)) layout.set(name, at);
  }
  if (reduction === undefined) return layout;
  const [time, data] = reduction === '' ? [8, 12] : [1, 2];
  if (!layout.has(TIME)) layout.set(ITERATION, 0).set(TIME, time);
  return dataColumns(layout).length > 0 ? layout : layout.set(stem, data);
}

export const dataColumns = (layout: Layout): string[] =>
  [...layout.keys()].filter((name) => name !== TIME && name !== ITERATION);
