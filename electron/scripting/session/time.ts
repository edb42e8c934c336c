import type { Source } from '../../../shared/scene/document.ts';
import { sourceOf, viewOf } from '../../../shared/scene/lookup.ts';
import { matchingPosition, sliderOf, stateAt } from '../../../shared/scene/time.ts';
import type { ScriptWindow, Session } from './session.ts';

/* A VisIt slider counts the steps of one source, where a view's slider merges those of all that it plots. */

const isPlotted = (session: Session, window: ScriptWindow, source: Source): boolean =>
  session.plotsIn(window).some(({ sourceId }) => sourceId === source.id);

/** The longest of the window's correlation; else the active source if it changes, or the newest plotted one that does. */
export function sliderSource(session: Session): Source | undefined {
  const { window } = session;
  const plottedFirst = (source: Source): number => Number(isPlotted(session, window, source));
  const [longest] = session
    .correlated(window.correlation)
    .filter(({ info }) => info.timeSteps > 1)
    .sort((a, b) => plottedFirst(b) - plottedFirst(a) || b.info.timeSteps - a.info.timeSteps);
  if (longest) return longest;
  const plotted = session.plots.map(({ sourceId }) => sourceOf(session.scene, sourceId));
  return [...plotted, session.source].findLast((source) => source && source.info.timeSteps > 1);
}

export function stateOf(session: Session, source: Source, window = session.window): number {
  if (!isPlotted(session, window, source))
    return Math.min(window.states.get(source.id) ?? 0, source.info.timeSteps - 1);
  const { scene } = session;
  return stateAt(source.info, sliderOf(scene, window.viewId), viewOf(scene, window.viewId).state) ?? 0;
}

export function goToState(session: Session, source: Source, state: number, window = session.window): void {
  window.states.set(source.id, state);
  const { timeSteps, times } = source.info;
  if (timeSteps < 2 || !isPlotted(session, window, source)) return;
  const { viewId } = window;
  const position = matchingPosition({ steps: timeSteps, times }, state, sliderOf(session.scene, viewId));
  session.apply({ type: 'setTime', viewId, state: position });
}
