import { OPERATORS } from '../../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../../shared/definitions/plots/all.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { STAND_INS } from '../../../shared/scripting/stand-ins.ts';
import { action, getter, optional, record, type ScriptFunction, type ScriptFunctions, whole } from '../calls.ts';
import type { Session } from '../session/session.ts';
import { asScriptsSee } from '../session/stand-ins.ts';
import { plotName } from './plots.ts';
import { sourceName } from './sources.ts';

const plotTypes = (): string[] => [...PLOTS, ...STAND_INS].map(({ name }) => name);

const isHidden = ({ undrawn }: Session, { id, visible }: PlotNode): boolean => undrawn.get(id)?.hidden ?? !visible;

const plotFields = (session: Session, plot: PlotNode) => ({
  plotName: plotName(session, plot.id),
  id: Number(plotName(session, plot.id).slice('Plot'.length)),
  plotType: plotTypes().indexOf(plot.type),
  plotVar: plot.variable,
  databaseName: sourceName(sourceOf(session.scene, plot.sourceId)),
  activeFlag: Number(session.window.activePlotIds.includes(plot.id)),
  hiddenFlag: Number(isHidden(session, plot)),
  stateType: session.undrawn.has(plot.id) ? 0 : 2,
  NewlyCreated: 0,
  Pending: 1,
  Completed: 2,
  Error: 3,
  operators: plot.operators.map(({ type }) => OPERATORS.findIndex(({ name }) => name === type)),
  operatorNames: plot.operators.map(({ type }) => type),
  activeOperator: plot.operators.length - 1,
});

function plotLine(session: Session, plot: PlotNode): string {
  const { id, databaseName, activeFlag, hiddenFlag, operatorNames, activeOperator } = plotFields(session, plot);
  return [
    `id=${id};type="${plot.type}";database="${databaseName}";var=${plot.variable}`,
    `active=${activeFlag};hidden=${hiddenFlag}`,
    `operators={${operatorNames.map((name) => `"${name}"`)}};activeOperator=${activeOperator}`,
  ].join(';');
}

const listed = (session: Session): PlotNode[] => session.plots.map((plot) => asScriptsSee(session, plot));

const mover = (where: string, to: (index: number) => number): ScriptFunction =>
  action(`Moves a plot ${where} in the window's list.`, { index: whole }, (session, { index }) => {
    const { plots, scene } = session;
    if (!plots[index]) throw new FarglassError(`There is no plot ${index}; the window has ${plots.length}.`);
    const displaced = plots[clamp(to(index), 0, plots.length - 1)];
    session.apply({ type: 'movePlot', plotId: plots[index].id, index: scene.plots.indexOf(displaced) });
  });

export const PLOT_LIST_FUNCTIONS: ScriptFunctions = {
  GetNumPlots: getter("The number of the window's plots.", {}, 'int', ({ plots }) => plots.length),
  GetPlotList: getter("The window's plots; see GetPlots(i).", {}, 'Record', (session) =>
    record('PlotList', { plots: listed(session).map((plot) => record('Plot', plotFields(session, plot))) }),
  ),
  ListPlots: getter(
    "The window's plots, one to a line.",
    { quiet: optional(whole, 0) },
    'str',
    (session, { quiet }) => {
      const lines = listed(session).map((plot, i) => `Plot[${i}]|${plotLine(session, plot)}`);
      if (!quiet) for (const line of lines) session.say(line);
      return lines.join('\n');
    },
  ),
  SetPlotOrderToFirst: mover('to the first place', () => 0),
  SetPlotOrderToLast: mover('to the last place', () => Infinity),
  MovePlotOrderTowardFirst: mover('one place up', (index) => index - 1),
  MovePlotOrderTowardLast: mover('one place down', (index) => index + 1),
  PlotPlugins: getter('The names of the plot types.', {}, 'tuple[str, ...]', plotTypes),
  NumPlotPlugins: getter('The number of plot types.', {}, 'int', () => plotTypes().length),
};
