import { FarglassError } from '../../../shared/errors.ts';
import type { Mark, PlotNode } from '../../../shared/scene/document.ts';
import { plotOf } from '../../../shared/scene/lookup.ts';
import { addingMark, asPoint, isPick, removingMarks } from '../../../shared/scene/marks.ts';
import type { Rgba } from '../../../shared/values.ts';
import { action, optional, PythonError, real, type ScriptFunctions, several, text, whole } from '../calls.ts';
import type { Session } from '../session/session.ts';

export function leaveMark(session: Session, { id }: PlotNode, mark: Mark): void {
  session.apply(addingMark(plotOf(session.scene, id), mark));
}

function clear(session: Session, isRemoved: (mark: Mark) => boolean): void {
  session.apply(...removingMarks(session.plots, isRemoved));
}

export const MARK_FUNCTIONS: ScriptFunctions = {
  ClearPickPoints: action("Removes the window's pick letters.", {}, (session) => clear(session, isPick)),
  ClearReferenceLines: action('Removes the lines that lineouts have left in the window.', {}, (session) =>
    clear(session, (mark) => !isPick(mark)),
  ),
  RemovePicks: action('Removes the pick letters in a list such as "A, C".', { labels: text }, (session, { labels }) => {
    const listed = labels.split(',').map((label) => label.trim());
    clear(session, (mark) => isPick(mark) && listed.includes(mark.label));
  }),
  RenamePickLabel: action('Changes a pick letter to any text.', { label: text, to: text }, (session, { label, to }) => {
    const isIt = (mark: Mark): boolean => isPick(mark) && mark.label === label;
    const plots = session.plots.filter(({ marks }) => marks?.some(isIt));
    if (plots.length === 0) throw new FarglassError(`Window ${session.window.number} has no pick "${label}".`);
    for (const { id, marks = [] } of plots)
      session.apply({
        type: 'updatePlot',
        plotId: id,
        marks: marks.map((mark) => (isIt(mark) ? { ...mark, label: to } : mark)),
      });
  }),
  AddPlotMark: action(
    "Farglass's own. Marks the active plot as a pick at `point` does, or as a lineout from there to `end`.",
    { label: text, point: several(real), end: optional(several(real)), color: optional(several(whole)) },
    (session, { label, point, end, color }) => {
      const points = end ? [point, end] : [point];
      if (points.some(({ length }) => length < 2 || length > 3))
        throw new PythonError('TypeError', 'A point has two or three numbers.');
      if (color && (color.length < 3 || color.some((byte) => byte < 0 || byte > 255)))
        throw new PythonError('TypeError', 'A colour has three or four numbers from 0 to 255.');
      const colored = color && { color: [...color, 255].slice(0, 4) as Rgba };
      leaveMark(session, session.targets()[0], { points: points.map(asPoint), label, ...colored });
    },
  ),
};
