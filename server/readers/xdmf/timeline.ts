import { readAll } from '../assembly/lazy-array.ts';
import { cannotRead, inFile, truncated } from '../io/failures.ts';
import { parseNumber } from '../io/number-scanner.ts';
import { itemsOf } from './data-items.ts';
import type { XdmfDocument } from './document.ts';
import { attributeOf, type Element, keywordOf } from './xml.ts';

/** One grid of a temporal collection, or why it cannot be had. */
interface Moment {
  grid?: Element;
  fault?: unknown;
  time?: number;
}

export interface StepPlan {
  time?: number;
  /** From temporal collections. */
  changing: Moment[];
  /** The grids that every step has. */
  fixed: Element[];
}

const MAX_GRID_DEPTH = 64;
const MAX_REPEATS = 20_000;
const MAX_TIMES = 2 ** 20;

/** Refuses a grid inside itself, and references that multiply a few grids into millions. */
export class GridWalk {
  private readonly seen = new Set<Element>();
  private repeats = 0;

  enter(grid: Element, trail: Element[]): Element[] {
    if (trail.includes(grid) || trail.length > MAX_GRID_DEPTH) throw cannotRead(grid.path, 'a grid includes itself');
    if (this.seen.has(grid) && ++this.repeats > MAX_REPEATS + this.seen.size) {
      throw cannotRead(grid.path, `its references repeat more than the limit of ${MAX_REPEATS} grids`);
    }
    this.seen.add(grid);
    return [...trail, grid];
  }
}

function isTemporal(grid: Element): boolean {
  return keywordOf(grid, 'collectiontype', 'type') === 'temporal' && keywordOf(grid, 'gridtype') !== 'uniform';
}

export async function planSteps(document: XdmfDocument): Promise<StepPlan[]> {
  const walk = new GridWalk();
  const tracks: Moment[][] = [];
  const fixed: Moment[] = [];

  const timesOf = async (grid: Element): Promise<number[]> => {
    const [time] = await document.children(grid, 'Time');
    if (!time) return [];
    const value = parseNumber(attributeOf(time, 'value') ?? '');
    if (value !== undefined) return [value];
    const [item] = await itemsOf(document, time);
    const numbers = item ? Array.from(await readAll(item)) : [];
    const kind = keywordOf(time, 'timetype', 'type');
    if (kind !== 'hyperslab') return kind === 'range' ? numbers.slice(0, 1) : numbers;
    return Array.from({ length: Math.min(numbers[2] ?? 0, MAX_TIMES) }, (_, i) => numbers[0] + i * numbers[1]);
  };

  /** A collection with no time of its own has that of its first grid. */
  const timeOf = async (grid: Element, trail: Element[]): Promise<number | undefined> => {
    const [time] = await timesOf(grid);
    if (time !== undefined) return time;
    const [first] = await document.children(grid, 'Grid');
    return first && timeOf(first, walk.enter(first, trail));
  };

  const momentsOf = async (parent: Element, trail: Element[]): Promise<Moment[]> => {
    const moments: Moment[] = [];
    const others: Element[] = [];
    for (const child of parent.children) {
      try {
        for (const element of await document.expand(child)) {
          if (element.name !== 'Grid') others.push(element);
          else moments.push({ grid: await document.referent(element) });
        }
      } catch (fault) {
        moments.push({ fault });
      }
    }
    const listed = await timesOf({ ...parent, children: others });
    const all: Moment[] = [];
    for (const [i, { grid, fault }] of moments.entries()) {
      const time = listed.length > 1 || moments.length === 1 ? listed[i] : undefined;
      const inside = grid ? walk.enter(grid, trail) : trail;
      if (grid && isTemporal(grid)) for (const moment of await momentsOf(grid, inside)) all.push(moment);
      else if (!grid) all.push({ fault, time });
      else {
        const own = await timeOf(grid, inside).catch(() => undefined);
        const unfinished = grid.closed ? undefined : inFile(grid.path, truncated('a Grid is not closed'));
        all.push({ grid, fault: unfinished, time: time ?? own });
      }
    }
    return all;
  };

  const visit = async (parent: Element, trail: Element[], inherited?: number): Promise<void> => {
    for (const grid of await document.children(parent, 'Grid')) {
      const inside = walk.enter(grid, trail);
      if (isTemporal(grid)) {
        tracks.push(await momentsOf(grid, inside));
        continue;
      }
      const [time = inherited] = await timesOf(grid);
      if ((await document.children(grid, 'Grid')).length > 0) await visit(grid, inside, time);
      else if (grid.closed) fixed.push({ grid, time });
      else throw truncated('a Grid is not closed');
    }
    // Only a temporal collection is of use before it is whole.
    if (!parent.closed && tracks.length === 0) throw truncated(`its ${parent.name} is not closed`);
  };

  for (const xdmf of await document.children(await document.root(), 'Xdmf')) {
    for (const domain of await document.children(xdmf, 'Domain')) await visit(domain, []);
  }
  // Grids that differ in their times are steps even without a temporal collection.
  const timed = fixed.filter(({ time }) => time !== undefined);
  const asSteps = new Set(timed.map(({ time }) => time)).size > 1;
  if (asSteps) tracks.push(timed.sort((a, b) => (a.time ?? 0) - (b.time ?? 0)));
  const lasting = fixed.flatMap(({ grid, time }) => (grid && !(asSteps && time !== undefined) ? grid : []));
  const filled = tracks.filter((track) => track.length > 0).map(withEstimatedTimes);
  if (filled.length > 0) return stepsOf(filled).map((step) => ({ ...step, fixed: lasting }));
  if (lasting.length === 0) throw new Error('it has no Grid inside a Domain');
  return [{ time: timed[0]?.time, changing: [], fixed: lasting }];
}

/** A step that cannot be read keeps a place on the time axis, between or beyond its neighbours. */
function withEstimatedTimes(track: Moment[]): Moment[] {
  const known = track.flatMap(({ time }, at) => (time === undefined ? [] : { at, time }));
  if (known.length === 0 || known.length === track.length) return track;
  return track.map((moment, at) => {
    if (moment.time !== undefined) return moment;
    const next = known.findIndex((other) => other.at > at);
    const second = Math.min(known.length - 1, next < 0 ? known.length : Math.max(1, next));
    const [a, b] = [known[Math.max(0, second - 1)], known[second]];
    const rate = a === b ? 1 : (b.time - a.time) / (b.at - a.at);
    return { ...moment, time: a.time + rate * (at - a.at) };
  });
}

function stepsOf(tracks: Moment[][]): Omit<StepPlan, 'fixed'>[] {
  const grouped = tracks.map(groupParts);
  if (grouped.length === 1) return grouped[0].map((changing) => ({ time: changing[0].time, changing }));
  const timeAt = (parts: Moment[], index: number): number => parts[0].time ?? index;
  const times = [...new Set(grouped.flatMap((track) => track.map(timeAt)))].sort((a, b) => a - b);
  const timed = tracks.some(([{ time }]) => time !== undefined);
  return times.map((time) => ({
    time: timed ? time : undefined,
    changing: grouped.flatMap((track) => track.findLast((parts, i) => timeAt(parts, i) <= time) ?? []),
  }));
}

/** Neighbours with one time and different names are parts of one step. */
function groupParts(track: Moment[]): Moment[][] {
  const varies = track.some(({ time }) => time !== track[0].time);
  const steps: Moment[][] = [];
  for (const moment of track) {
    const last = steps.at(-1);
    const name = moment.grid?.attributes.name;
    if (varies && last && last[0].time === moment.time && last[0].grid?.attributes.name !== name) last.push(moment);
    else steps.push([moment]);
  }
  return steps;
}
