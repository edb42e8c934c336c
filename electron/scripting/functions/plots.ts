import { attributeType } from '../../../shared/attribute-files/attribute-file.ts';
import { withDefaultTable } from '../../../shared/color/tables.ts';
import { xOfValue } from '../../../shared/curve-measures.ts';
import type { Definition, PlotDefinition } from '../../../shared/definitions/definition.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import { PLOTS } from '../../../shared/definitions/plots/all.ts';
import { operatorDefinition, plotDefinition } from '../../../shared/definitions/registry.ts';
import { FarglassError, hasCode } from '../../../shared/errors.ts';
import { operatorVariable } from '../../../shared/expressions/operator-variables.ts';
import { Resolver } from '../../../shared/expressions/resolve.ts';
import { kindsOf, requireVariable } from '../../../shared/expressions/variables.ts';
import type { OperatorNode, PlotNode, Source } from '../../../shared/scene/document.ts';
import { plotOf, sourceOf } from '../../../shared/scene/lookup.ts';
import { inAssignmentOrder } from '../../../shared/scripting/assignment-order.ts';
import { STAND_INS, type StandIn, standInNamed } from '../../../shared/scripting/stand-ins.ts';
import { subsetMesh } from '../../../shared/scripting/subsets.ts';
import {
  action,
  floats,
  getter,
  optional,
  PythonError,
  type ScriptFunctions,
  type SentObject,
  sentObject,
  several,
  text,
  whole,
} from '../calls.ts';
import { attributesOf, objectFor } from '../object-types.ts';
import { curvesOf, drawPlots } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';
import { applyStandIn, asScriptsSee } from '../session/stand-ins.ts';
import { goToState, stateOf } from '../session/time.ts';
import { namedAmong } from './compatibility.ts';

/** VisIt's names, given in order of first use, by which scripts find legends. */
export function plotName(session: Session, plotId: string): string {
  const { plotNames, scene } = session;
  for (const { id } of scene.plots)
    if (!plotNames.has(id)) plotNames.set(id, `Plot${String(plotNames.size).padStart(4, '0')}`);
  return plotNames.get(plotId) as string;
}

export function definitionAmong(definitions: Definition[], { $type }: SentObject, noun: string): Definition {
  const found = definitions.find((definition) => attributeType(definition) === $type);
  if (!found) throw new PythonError('VisItException', `${$type} is not the attribute object of ${noun}.`);
  return found;
}

function plotNamed(type: string): PlotDefinition {
  return standInNamed(type) ?? namedAmong(plotDefinition, type, 'plot');
}

/** A faulty expression passes, and fails at DrawPlots as in VisIt. */
export function checkVariable(session: Session, { info, path }: Source, plotType: string, variable: string): void {
  const { accepts } = plotNamed(plotType);
  const resolver = new Resolver(info, session.scene.expressions);
  let kinds: typeof accepts;
  try {
    kinds = kindsOf(requireVariable(variable, resolver, path), info);
  } catch (error) {
    if (hasCode(error, 'unknown-variable') && !resolver.names.includes(variable)) throw error;
    return;
  }
  if (operatorVariable(variable) || kinds.some((kind) => accepts.includes(kind))) return;
  throw new FarglassError(`A ${plotType} plot needs a ${accepts.join(' or ')}, which "${variable}" is not.`);
}

interface NewPlot extends Pick<PlotNode, 'type' | 'variable' | 'subsets'> {
  source: Source;
  operators?: OperatorNode[];
}

/** Adds an undrawn plot to the active window, as its only active one. */
export function addPlot(session: Session, { type, source, variable, subsets, operators = [] }: NewPlot): PlotNode {
  const { window } = session;
  const state = stateOf(session, source);
  const attributes = withDefaultTable(session.defaultTables, session.setting(plotDefinition(type)));
  const plotId = session.apply(
    { type: 'addPlot', sourceId: source.id, viewId: window.viewId, plotType: type, variable, attributes },
    { type: 'updatePlot', plotId: '$0', visible: false, subsets },
  );
  const [implied] = plotOf(session.scene, plotId).operators;
  for (const { type: operatorType, attributes, enabled } of operators) {
    if (!enabled || operatorType === implied?.type) continue;
    session.apply({
      type: 'addOperator',
      plotId,
      operatorType,
      attributes: inAssignmentOrder(operatorDefinition(operatorType), attributes),
    });
  }
  if (implied) {
    const ids = { plotId, operatorId: implied.id };
    session.apply(
      {
        type: 'updateOperator',
        ...ids,
        attributes: { ...session.setting(operatorDefinition(implied.type)), ...operatorVariable(variable)?.attributes },
      },
      { type: 'moveOperator', ...ids, index: operators.length },
    );
  }
  session.undrawn.set(plotId, { hidden: false });
  plotName(session, plotId);
  window.activePlotIds = [plotId];
  goToState(session, source, state);
  return plotOf(session.scene, plotId);
}

function deletePlots(session: Session, plots: PlotNode[]): void {
  const { window, scene } = session;
  for (const { id, sourceId } of plots) {
    window.states.set(sourceId, stateOf(session, sourceOf(scene, sourceId)));
    session.undrawn.delete(id);
    session.summaries.delete(id);
  }
  session.apply(...plots.map(({ id }) => ({ type: 'removePlot', plotId: id }) as const));
  // A camera that was kept for these plots knows nothing of the next ones.
  if (plots.length > 0 && session.plots.length === 0) {
    window.fitted = Object.fromEntries(Object.entries(window.fitted).filter(([, bounds]) => bounds !== 'any'));
  }
  if (session.activePlots.length === 0) window.activePlotIds = session.plots.slice(0, 1).map(({ id }) => id);
}

/** The active plots of a type, or else the window's only one. */
export function plotsOfType(session: Session, type: string): PlotNode[] {
  const [active, all] = [session.activePlots, session.plots].map((plots) =>
    plots.map((plot) => asScriptsSee(session, plot)).filter((plot) => plot.type === type),
  );
  return active.length > 0 || all.length !== 1 ? active : all;
}

function setPlotOptions(session: Session, type: string, attributes: Attributes): void {
  const plots = plotsOfType(session, type);
  if (plots.length === 0) throw new FarglassError(`No ${type} plot is active.`);
  for (const { id } of plots) setOptionsOf(session, id, type, attributes);
}

function setOptionsOf(session: Session, plotId: string, type: string, attributes: Attributes): void {
  const standIn = standInNamed(type);
  const own = standIn ? applyStandIn(session, plotId, standIn, attributes) : attributes;
  session.apply({ type: 'updatePlot', plotId, attributes: withDefaultTable(session.defaultTables, own) });
}

function addStandIn(session: Session, standIn: StandIn, plot: NewPlot): void {
  const { id, operators } = addPlot(session, {
    ...plot,
    type: 'Pseudocolor',
    variable: standIn.variableFor(plot.variable),
  });
  if (operators.at(-1)?.type !== standIn.operator)
    session.apply({ type: 'addOperator', plotId: id, operatorType: standIn.operator });
  setOptionsOf(session, id, standIn.name, session.setting(standIn));
}

function clearWindow(session: Session, plots: PlotNode[]): void {
  for (const { id } of plots.filter(({ visible }) => visible)) {
    session.undrawn.set(id, { hidden: false });
    session.apply({ type: 'updatePlot', plotId: id, visible: false });
  }
}

export const PLOT_FUNCTIONS: ScriptFunctions = {
  AddPlot: action(
    'Adds an undrawn plot of the active source, and makes it the only active plot.',
    { plotType: text, variable: text, inheritSIL: optional(whole, 1), applyOperators: optional(whole, 0) },
    (session, { plotType, variable: given, inheritSIL, applyOperators }) => {
      const { name } = plotNamed(plotType);
      const { source } = session;
      if (!source) throw new FarglassError('No database is open.');
      const variable = name === 'Subset' ? subsetMesh(source, given) : given;
      checkVariable(session, source, name, variable);
      const model = session.activePlots.at(0);
      const subsets = inheritSIL && model?.sourceId === source.id ? model.subsets : undefined;
      const operators = applyOperators && model ? asScriptsSee(session, model).operators : [];
      const [plot, standIn] = [{ type: name, source, variable, subsets, operators }, standInNamed(name)];
      if (standIn) addStandIn(session, standIn, plot);
      else addPlot(session, plot);
    },
  ),
  DrawPlots: action("Computes the window's plots.", { drawAll: optional(whole, 1) }, (session, { drawAll }) =>
    drawPlots(session, drawAll ? session.plots : session.activePlots),
  ),
  DeleteAllPlots: action("Deletes the window's plots.", {}, (session) => deletePlots(session, session.plots)),
  DeleteActivePlots: action('Deletes the active plots.', {}, (session) => deletePlots(session, session.activePlots)),
  ClearWindow: action("Makes the window's plots undrawn.", {}, (session) => clearWindow(session, session.plots)),
  ClearAllWindows: action('Makes every plot undrawn.', {}, (session) => clearWindow(session, session.scene.plots)),
  SetActivePlots: action(
    'Chooses the plots that other functions act on, by their numbers from 0.',
    { plots: optional(several(whole), []) },
    (session, { plots }) => {
      const all = session.plots;
      const bad = plots.find((index) => !all[index]);
      if (bad !== undefined) throw new FarglassError(`There is no plot ${bad}; the window has ${all.length}.`);
      session.window.activePlotIds = plots.map((index) => all[index].id);
    },
  ),
  HideActivePlots: action('Hides the active plots, or shows them again.', {}, (session) => {
    for (const { id, visible } of session.targets()) {
      const waiting = session.undrawn.get(id);
      if (waiting) waiting.hidden = !waiting.hidden;
      else session.apply({ type: 'updatePlot', plotId: id, visible: !visible });
    }
  }),
  ChangeActivePlotsVar: action(
    'Changes the variable of the active plots.',
    { variable: text },
    (session, { variable }) => {
      const commands = session.targets().map((plot) => {
        const { id: plotId, sourceId, type } = asScriptsSee(session, plot);
        const source = sourceOf(session.scene, sourceId);
        const name = type === 'Subset' ? subsetMesh(source, variable) : variable;
        checkVariable(session, source, type, name);
        return { type: 'updatePlot', plotId, variable: standInNamed(type)?.variableFor(name) ?? name } as const;
      });
      session.apply(...commands);
    },
  ),
  SetPlotOptions: action(
    'Copies every field to the active plots of that type.',
    { attributes: sentObject },
    (session, { attributes }) =>
      setPlotOptions(
        session,
        definitionAmong([...PLOTS, ...STAND_INS], attributes, 'a plot').name,
        attributesOf(session, attributes),
      ),
  ),
  ResetPlotOptions: action(
    'Gives the active plots of a type its default settings.',
    { plotType: text },
    (session, { plotType }) => {
      const definition = plotNamed(plotType);
      setPlotOptions(session, definition.name, session.setting(definition));
    },
  ),
  SetDefaultPlotOptions: action(
    'Sets what later plots and attribute objects of that type start from.',
    { attributes: sentObject },
    (session, { attributes }) =>
      session.stored.set(
        definitionAmong([...PLOTS, ...STAND_INS], attributes, 'a plot').name,
        attributesOf(session, attributes),
      ),
  ),
  GetPlotOptions: getter("A copy of the first active plot's settings.", {}, 'Any', (session) => {
    const { type, attributes } = asScriptsSee(session, session.targets()[0]);
    return objectFor(plotNamed(type), attributes);
  }),
  GetPlotInformation: getter(
    'For a drawn curve, "Curve" holds x0, y0, x1, y1 and so on.',
    {},
    'dict[str, Any]',
    async (session) => {
      const [plot] = session.targets();
      if (session.undrawn.has(plot.id) || !['Curve', 'Histogram'].includes(plot.type)) return {};
      const group = session.curveGroups.get(plot.id);
      if (group) return { Curves: floats(group) };
      const points = (await curvesOf(session, plot)).flatMap(({ x, y }) =>
        Array.from(y).flatMap((value, i) => [xOfValue(x, y, i), value]),
      );
      return { Curve: floats(points) };
    },
  ),
};
