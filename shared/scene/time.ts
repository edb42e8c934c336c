import type { Timeline } from '../protocol/catalog.ts';
import type { Scene, Source } from './document.ts';

interface Slider {
  steps: number;
  /** One per step, or empty when the sources go by step number. */
  times: number[];
}

/** Times written in single precision by one file and in double by another still name the same moment. */
const sameTime = (a: number, b: number): boolean => Math.abs(a - b) <= 2e-7 * Math.max(Math.abs(a), Math.abs(b));

const isTimed = ({ times, timeSteps }: Timeline): boolean =>
  times.length === timeSteps && times.every((time, i) => i === 0 || time > times[i - 1]);

/** The sources that a view's slider goes through: those of its plots, or all while it has none. */
export function slidingSources(scene: Scene, viewId: string): Source[] {
  const plotted = new Set(scene.plots.filter((plot) => plot.viewId === viewId).map((plot) => plot.sourceId));
  return scene.sources.filter((source) => plotted.size === 0 || plotted.has(source.id));
}

/** The steps of a view: those of its one changing source, or the merged times of several. */
export function sliderOf(scene: Scene, viewId: string): Slider {
  const timelines = slidingSources(scene, viewId).map((source) => source.info);
  const changing = timelines.filter((timeline) => timeline.timeSteps > 1);
  const longest = changing.reduce<Timeline | undefined>((a, b) => (a && a.timeSteps >= b.timeSteps ? a : b), undefined);
  if (!longest) return { steps: 1, times: timelines[0]?.times ?? [] };
  if (!changing.every(isTimed)) return { steps: longest.timeSteps, times: [] };
  const others = changing.filter((timeline) => timeline !== longest).flatMap((timeline) => timeline.times);
  const own = new Set(longest.times);
  const sorted = [...new Set([...longest.times, ...others])].sort((a, b) => a - b);
  const times: number[] = [];
  for (const time of sorted) {
    const last = times.at(-1);
    if (last === undefined || !sameTime(last, time) || (own.has(last) && own.has(time))) times.push(time);
    else if (own.has(time)) times[times.length - 1] = time;
  }
  return { steps: times.length, times };
}

/** A source's step at a slider position: its latest so far, or null before its first time. */
export function stateAt(timeline: Timeline, slider: Slider, position: number): number | null {
  if (timeline.timeSteps <= 1) return 0;
  if (slider.times.length < 2 || !isTimed(timeline)) return Math.min(position, timeline.timeSteps - 1);
  const now = slider.times[Math.min(position, slider.steps - 1)];
  const state = timeline.times.findLastIndex((time) => time <= now);
  const next = timeline.times[state + 1];
  if (timeline.times[state] !== now && next !== undefined && sameTime(next, now)) return state + 1;
  return state < 0 ? null : state;
}

/** The position on one slider that shows the same moment as a position on another. */
export function matchingPosition(from: Slider, position: number, to: Slider): number {
  return stateAt({ timeSteps: to.steps, times: to.times, cycles: [] }, from, position) ?? 0;
}

/** The first position at which a slider shows a source's step. */
export function positionOf(timeline: Timeline, state: number, slider: Slider): number {
  if (slider.times.length < 2 || !isTimed(timeline)) return Math.min(state, slider.steps - 1);
  const time = timeline.times[state];
  const exact = slider.times.indexOf(time);
  const position = exact >= 0 ? exact : slider.times.findIndex((other) => other > time || sameTime(other, time));
  return position < 0 ? slider.steps - 1 : position;
}

/** Where a view's position is in a changed scene: at the same time or, failing times, on the same step. */
export function carriedPosition(before: Scene, position: number, after: Scene, viewId: string): number {
  const [from, to] = [sliderOf(before, viewId), sliderOf(after, viewId)];
  if (from.times.length < 2 || to.times.length < 2) {
    for (const { id, info } of slidingSources(after, viewId)) {
      const old = slidingSources(before, viewId).find((source) => source.id === id)?.info;
      const key = old?.timeSteps === from.steps && info.timeSteps === to.steps && old.stepKeys?.[position];
      const state = key ? (info.stepKeys?.indexOf(key) ?? -1) : -1;
      if (state >= 0) return state;
    }
  }
  return matchingPosition(from, position, to);
}
