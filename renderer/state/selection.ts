import { create } from 'zustand';
import type { OperatorNode, PlotNode, Scene, Source, View } from '../../shared/scene/document.ts';
import { currentScene, useScene } from './scene.ts';

/** What the inspector shows. */
export type Selection =
  { kind: 'source'; sourceId: string } | { kind: 'plot'; plotId: string; operatorId?: string } | { kind: 'view' };

interface SelectionState {
  selection: Selection;
  /** The view that new plots, the time slider and the camera tools act on. */
  viewId?: string;
}

export const useSelection = create<SelectionState>(() => ({ selection: { kind: 'view' } }));

/** The selection as parts of the scene. What has been removed falls back to its parent. */
export interface Selected {
  view: View;
  source?: Source;
  plot?: PlotNode;
  operator?: OperatorNode;
}

function resolve(scene: Scene, { selection, viewId }: SelectionState): Selected {
  const plot = selection.kind === 'plot' ? scene.plots.find(({ id }) => id === selection.plotId) : undefined;
  const operator = plot?.operators.find(({ id }) => selection.kind === 'plot' && id === selection.operatorId);
  const sourceId = selection.kind === 'source' ? selection.sourceId : plot?.sourceId;
  return {
    view: scene.views.find(({ id }) => id === (plot?.viewId ?? viewId)) ?? scene.views[0],
    source: scene.sources.find(({ id }) => id === sourceId),
    plot,
    operator,
  };
}

export const currentSelection = (): Selected => resolve(currentScene(), useSelection.getState());

export const useSelected = (): Selected =>
  resolve(
    useScene(({ scene }) => scene),
    useSelection(),
  );

export function select(selection: Selection): void {
  useSelection.setState({ selection, viewId: currentSelection().view.id });
}

export function selectFirstPlot(viewId = currentSelection().view.id): void {
  const plot = currentScene().plots.find((candidate) => candidate.viewId === viewId);
  useSelection.setState({ viewId, selection: plot ? { kind: 'plot', plotId: plot.id } : { kind: 'view' } });
}

export function activateView(viewId: string): void {
  if (currentSelection().view.id !== viewId) selectFirstPlot(viewId);
}
