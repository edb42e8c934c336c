import { create } from 'zustand';
import type { Failure } from '../../shared/errors.ts';
import { reuseUnchanged } from '../state/reuse.ts';
import type { PlotStatus } from './data/view-loader.ts';
import { openViews } from './open-views.ts';

export type { PlotStatus };

interface ViewStatus {
  dimension: 1 | 2 | 3;
  /** Nothing is being computed, and the canvas shows what there is. */
  current: boolean;
  /** It is current, and its camera is at rest and stored. */
  settled: boolean;
  /** What the user should know about the picture: that it is old, reduced or empty. */
  notices: string[];
  /** Why nothing can be painted. */
  failure?: Failure;
  plotIds: string[];
}

const NEW: PlotStatus = { state: 'new' };

/** By plot id. A plot that is hidden, or not on screen, has no entry. */
export const usePlotStatuses = create<Record<string, PlotStatus>>(() => ({}));
export const useViewStatuses = create<Record<string, ViewStatus | undefined>>(() => ({}));

export const usePlotStatus = (plotId: string): PlotStatus => usePlotStatuses((statuses) => statuses[plotId] ?? NEW);
export const useViewDimension = (viewId: string): 1 | 2 | 3 =>
  useViewStatuses((views) => views[viewId]?.dimension ?? 3);

export function publishView(
  viewId: string,
  view?: Omit<ViewStatus, 'plotIds'>,
  plots: Record<string, PlotStatus> = {},
): void {
  const { [viewId]: before, ...otherViews } = useViewStatuses.getState();
  const known = usePlotStatuses.getState();
  const otherPlots = Object.entries(known).filter(([id]) => !before?.plotIds.includes(id));
  usePlotStatuses.setState(reuseUnchanged(known, { ...Object.fromEntries(otherPlots), ...plots }), true);
  const own = view && { [viewId]: reuseUnchanged(before, { ...view, plotIds: Object.keys(plots) }) };
  useViewStatuses.setState({ ...otherViews, ...own }, true);
}

export function cancelPlot(plotId: string): void {
  for (const view of openViews.values()) view.loader.cancel(plotId);
}

export function retryPlot(plotId: string): void {
  for (const view of openViews.values()) view.loader.retry((id) => id === plotId);
}

/** Resolves once each plot of the view has been painted or has failed. */
export async function whenSettled(viewId: string): Promise<void> {
  // Lets the scene that a command has just changed reach the view.
  await new Promise((resolve) => setTimeout(resolve));
  return new Promise((resolve) => {
    const check = (): void => {
      if (useViewStatuses.getState()[viewId]?.current === false) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = useViewStatuses.subscribe(check);
    check();
  });
}
