import type { Attributes } from '../definitions/fields.ts';
import type { Vec3 } from '../values.ts';
import type { Command } from './commands.ts';
import type { Mark, PlotNode, Scene } from './document.ts';
import { movesTheMesh } from './lookup.ts';

/** A script may pick in a loop, and a picture can show only so many letters. */
const MOST_MARKS = 500;

/** A, B, ... Z, AA, AB and so on. */
export const pickLetter = (count: number): string =>
  (count >= 26 ? pickLetter(Math.floor(count / 26) - 1) : '') + String.fromCharCode(65 + (count % 26));

export const isPick = ({ points }: Mark): boolean => points.length === 1;

/** A lineout's line goes with its curve. */
export const marksOf = ({ plots }: Scene, { marks = [] }: PlotNode): Mark[] =>
  marks.filter(({ curveId }) => !curveId || plots.some(({ id }) => id === curveId));

/** `besides` are promised to marks that are not in the scene yet. */
export function unusedLetter(scene: Scene, besides: Iterable<string> = []): string {
  const labels = scene.plots.flatMap((plot) => marksOf(scene, plot).map(({ label }) => label));
  const taken = new Set([...labels, ...besides]);
  let count = 0;
  while (taken.has(pickLetter(count))) count++;
  return pickLetter(count);
}

export const addingMark = ({ id, marks = [] }: PlotNode, mark: Mark): Command => ({
  type: 'updatePlot',
  plotId: id,
  marks: [...marks, mark].slice(-MOST_MARKS),
});

export const removingMarks = (plots: PlotNode[], isRemoved: (mark: Mark) => boolean = () => true): Command[] =>
  plots.flatMap(({ id, marks = [] }): Command[] =>
    marks.some(isRemoved) ? [{ type: 'updatePlot', plotId: id, marks: marks.filter((mark) => !isRemoved(mark)) }] : [],
  );

export const asPoint = (numbers: number[]): Vec3 => [...numbers, 0].slice(0, 3) as Vec3;

/** Where a pick's letter goes. A pick reports a place in the original mesh, which is not where a moved mesh is drawn. */
export function pickedPoint(plot: PlotNode, asked: Attributes, found: Attributes): Vec3 | undefined {
  const point = (movesTheMesh(plot) ? asked.coord : found.point) as number[] | undefined;
  return point && point.length > 1 ? asPoint(point) : undefined;
}
