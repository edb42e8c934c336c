import type { Vec3 } from '../../../shared/values.ts';
import { GHOST_DUPLICATE, GHOST_HIDDEN, GHOST_REFINED } from '../../mesh/types.ts';
import {
  type Box,
  enclosing,
  forEachRow,
  intersection,
  overlap,
  paint,
  perAxis,
  sizeOf,
  without,
} from '../assembly/boxes.ts';
import { product } from '../assembly/selection.ts';

/*
 * Decides which component shows each zone, so that every place is shown once, by the finest level that has it.
 * Boxes count a level's grid points. Zone i of an axis needs the points from i to i + reach.
 */

export interface Component {
  stored: Box;
  /** Without the ghost points, if they were written. Where components overlap, the core decides the owner. */
  core: Box;
}

export interface Level {
  /** The position of point 0. */
  origin: Vec3;
  spacing: Vec3;
  /** 1 where points are the corners of zones; 0 where they are centres, and along an axis that the grid lacks. */
  reach: Vec3;
  components: Component[];
}

/** Coarse zone i consists of the `ratio` fine zones from shift + i * ratio. */
export interface Nesting {
  coarse: Level;
  fine: Level;
  ratio: Vec3;
  shift: Vec3;
}

interface Share {
  box: Box;
  component: number;
}

/** A box has ghost points only at the faces beyond which another box goes on. */
export function componentsOf(boxes: Box[], ghosts: Vec3): Component[] {
  return boxes.map((stored) => {
    const neighbours = boxes.filter((other) => overlap(other, stored));
    const middle = perAxis((axis) => Math.floor((stored.low[axis] + stored.high[axis]) / 2));
    const width = (axis: number, beyond: number): number => {
      const point = middle.with(axis, beyond) as Vec3;
      return neighbours.some((other) => overlap(other, { low: point, high: point })) ? Math.max(0, ghosts[axis]) : 0;
    };
    const low = perAxis((axis) => stored.low[axis] + width(axis, stored.low[axis] - 1));
    const high = perAxis((axis) => stored.high[axis] - width(axis, stored.high[axis] + 1));
    return { stored, core: { low, high } };
  });
}

/** Divides `boxes` among the components that own their points. */
export function share(level: Level, boxes: Box[]): { shares: Share[]; missing: Box[] } {
  const shares: Share[] = [];
  let missing = boxes;
  for (const part of ['core', 'stored'] as const) {
    level.components.forEach(({ [part]: claim }, component) => {
      if (!missing.some((box) => overlap(box, claim))) return;
      const found = missing.flatMap((box) => intersection(box, claim) ?? []);
      shares.push(...found.map((box) => ({ box, component })));
      missing = without(missing, claim);
    });
  }
  return { shares, missing };
}

/** A component's points, and those of its neighbours that close the gap to them and give one layer of ghost zones. */
export function windowOf(level: Level, component: number): Box {
  const { stored } = level.components[component];
  const own = share(level, [stored]).shares.filter((part) => part.component === component);
  if (own.length === 0) return stored;
  const { low, high } = enclosing(own.map(({ box }) => box));
  const wanted = { low: perAxis((axis) => low[axis] - 1), high: perAxis((axis) => high[axis] + 1 + level.reach[axis]) };
  return enclosing([stored, ...level.components.flatMap((other) => intersection(other.stored, wanted) ?? [])]);
}

export function ghostsOf(
  level: Level,
  component: number,
  window: Box,
  { inCoarser, ofFiner }: { inCoarser?: Nesting; ofFiner?: Nesting },
): { zones: Uint8Array; points: Uint8Array } {
  const frame = {
    low: window.low,
    high: perAxis((axis) => Math.max(window.low[axis], window.high[axis] - level.reach[axis])),
  };
  const zones = new Uint8Array(product(sizeOf(frame)));
  const points = new Uint8Array(product(sizeOf(window))).fill(1);
  const { shares } = share(level, [window]);
  const own = shares.filter((part) => part.component === component).map(({ box }) => box);
  paint(zones.fill(GHOST_DUPLICATE), frame, own, 0);
  paint(points, window, own, 0);
  if (inCoarser) {
    // A coarse zone that is only partly covered is shown whole, so the fine zones in it give way.
    const parents = coarsen(inCoarser, frame);
    const shown = covered(inCoarser, parents).reduce(without, complete(inCoarser.coarse, parents));
    const givingWay = shown.map((box) => refine(inCoarser, box));
    paint(zones, frame, givingWay, GHOST_DUPLICATE);
  }
  if (ofFiner) {
    const refined = covered(ofFiner, { low: perAxis((axis) => frame.low[axis] - 1), high: window.high });
    const corners = refined.map((box) => pointsOf(level, box));
    markCovered(zones, frame, refined);
    markCovered(points, window, corners);
  }
  paint(zones, frame, incomplete(level, frame), GHOST_HIDDEN);
  return { zones, points };
}

/** A duplicate stays one, or it would count twice when the finer level is switched off. */
function markCovered(flags: Uint8Array, frame: Box, boxes: Box[]): void {
  for (const box of boxes) {
    forEachRow(frame, box, (start, end) => {
      for (let at = start; at < end; at++) flags[at] |= GHOST_REFINED;
    });
  }
}

function pointsOf({ reach }: Level, { low, high }: Box): Box {
  return { low, high: perAxis((axis) => high[axis] + reach[axis]) };
}

/** The zones that lack a point. The boxes may overlap, and reach past `zones`. */
function incomplete(level: Level, zones: Box): Box[] {
  const missing = level.components.reduce((left, { stored }) => without(left, stored), [pointsOf(level, zones)]);
  return missing.map(({ low, high }) => ({ low: perAxis((axis) => low[axis] - level.reach[axis]), high }));
}

function complete(level: Level, zones: Box): Box[] {
  return incomplete(level, zones).reduce(without, [zones]);
}

/** Those of the coarse zones whose fine zones all exist. */
function covered(nesting: Nesting, zones: Box): Box[] {
  const open = incomplete(nesting.fine, refine(nesting, zones));
  return open.map((box) => coarsen(nesting, box)).reduce(without, [zones]);
}

function coarsen({ ratio, shift }: Nesting, { low, high }: Box): Box {
  const parent = (corner: Vec3): Vec3 => perAxis((axis) => Math.floor((corner[axis] - shift[axis]) / ratio[axis]));
  return { low: parent(low), high: parent(high) };
}

function refine({ ratio, shift }: Nesting, { low, high }: Box): Box {
  return {
    low: perAxis((axis) => low[axis] * ratio[axis] + shift[axis]),
    high: perAxis((axis) => (high[axis] + 1) * ratio[axis] + shift[axis] - 1),
  };
}

export function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) < 0.01;
}

/** Undefined where the fine zones do not tile the coarse ones. */
export function nest(coarse: Level, fine: Level): Nesting | undefined {
  const edge = (level: Level, axis: number): number =>
    level.origin[axis] - ((1 - level.reach[axis]) * level.spacing[axis]) / 2;
  const ratio = perAxis((axis) => coarse.spacing[axis] / fine.spacing[axis]);
  const shift = perAxis((axis) => (edge(coarse, axis) - edge(fine, axis)) / fine.spacing[axis]);
  if (![...ratio, ...shift].every(isWhole) || ratio.some((value) => value < 0.5)) return undefined;
  return { coarse, fine, ratio: ratio.map(Math.round) as Vec3, shift: shift.map(Math.round) as Vec3 };
}
