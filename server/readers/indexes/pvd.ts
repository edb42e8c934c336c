import { posix } from 'node:path';
import { quote } from '../io/failures.ts';
import { asNarrowText, withFile } from '../io/input-file.ts';
import { parseNumber } from '../io/number-scanner.ts';
import type { Format } from '../types.ts';
import { descendants, outlineXml, type XmlElement } from '../vtk-xml/elements.ts';
import { vtkXmlType } from '../vtk-xml/format.ts';
import type { Part } from './parts.ts';
import { databaseOfSteps } from './steps.ts';

interface Entry extends Part {
  time?: number;
  /** Which part of the step this is, as far as the file says. */
  slot: string;
  /** Its place in the file. */
  row: number;
}

export const PVD: Format = {
  name: 'ParaView collection',
  extensions: ['.pvd'],
  recognises: (head) => vtkXmlType(head) === 'Collection',
  async open(path, context) {
    const { root, complete } = await withFile(path, async (file) => outlineXml(await asNarrowText(file)));
    const entries = descendants(root, 'DataSet')
      .filter(({ attributes }) => attributes.file)
      .map(entryOf);
    const { byTime, timeless } = groupByTime(entries);
    const times = [...byTime.keys()].sort((a, b) => a - b);
    const listed = times.map((time) => byTime.get(time) ?? []);
    const latest = latestRuns(listed);
    const notes = complete ? [] : ['The collection is not closed, so its last step may be incomplete.'];
    const repeated = latest.filter((parts, i) => parts.length < listed[i].length).length;
    if (repeated > 0) {
      notes.push(
        `${repeated} of the times are listed again, as after a restart, and the later entries are used. To show both, give them different "part" numbers.`,
      );
    }
    const steps =
      times.length > 0 ? latest.map((parts) => parts.concat(timeless)) : [timeless].filter((parts) => parts.length > 0);
    return databaseOfSteps(path, { format: PVD.name, steps, times, notes }, context);
  },
};

function entryOf({ attributes }: XmlElement, row: number): Entry {
  const { file = '', timestep, part = '', group = '', name = '' } = attributes;
  const time = timestep?.trim() ? (parseNumber(timestep.trim()) ?? Number.NaN) : undefined;
  if (!Number.isFinite(time ?? 0)) throw new Error(`the timestep of ${file} is ${quote(timestep ?? '')}, not a number`);
  return { file: file.replaceAll('\\', '/'), time, row, name: name || undefined, slot: `${part}\0${group}\0${name}` };
}

function groupByTime(entries: Entry[]): { byTime: Map<number, Entry[]>; timeless: Entry[] } {
  const byTime = new Map<number, Entry[]>();
  const timeless: Entry[] = [];
  for (const entry of entries) {
    if (entry.time === undefined) timeless.push(entry);
    else if (!byTime.get(entry.time)?.push(entry)) byTime.set(entry.time, [entry]);
  }
  return { byTime, timeless };
}

/**
 * Where runs were joined, a time and part come twice and the later run replaces the earlier. Neighbouring entries
 * that are not told apart by `part` are parts of one step, unless they are in two folders that meet only there.
 */
function latestRuns(steps: Entry[][]): Entry[][] {
  const folders = (a: Entry, b: Entry): string => `${posix.dirname(a.file)}\0${posix.dirname(b.file)}`;
  const meetings = new Map<string, number>();
  const undivided = steps.map((entries) => entries.every(({ slot }) => slot === entries[0].slot));
  for (const entries of steps.filter((_, state) => undivided[state])) {
    for (let i = 1; i < entries.length; i++) {
      const pair = folders(entries[i - 1], entries[i]);
      meetings.set(pair, (meetings.get(pair) ?? 0) + 1);
    }
  }
  const isSeam = (a: Entry, b: Entry): boolean =>
    a.file === b.file ||
    (steps.length > 1 && posix.dirname(a.file) !== posix.dirname(b.file) && meetings.get(folders(a, b)) === 1);
  return steps.map((entries) => {
    let start = 0;
    const slots = new Set<string>();
    for (const [i, entry] of entries.entries()) {
      const before = entries[i - 1];
      const sibling = before?.slot === entry.slot && before.row === entry.row - 1 && !isSeam(before, entry);
      if (slots.has(entry.slot) && !sibling) {
        start = i;
        slots.clear();
      }
      slots.add(entry.slot);
    }
    return entries.slice(start);
  });
}
