import { type Draft, produce } from 'immer';
import { assignAttributes } from '../definitions/assign.ts';
import type { Definition } from '../definitions/definition.ts';
import { type Attributes, defaultsOf } from '../definitions/fields.ts';
import { operatorDefinition, plotDefinition } from '../definitions/registry.ts';
import { Legend } from '../definitions/views/legend.ts';
import { FarglassError } from '../errors.ts';
import { operatorVariable } from '../expressions/operator-variables.ts';
import type { Command } from './commands.ts';
import { emptyView, type Scene } from './document.ts';
import { operatorOf, plotOf, sourceOf, viewOf } from './lookup.ts';
import { carriedPosition, matchingPosition, sliderOf } from './time.ts';
import { checkedFields, checkedViewSettings } from './view-settings.ts';

interface Applied {
  scene: Scene;
  /** Of what the command created. */
  id?: string;
}

/** Returns the changed scene, or throws and changes nothing. */
export function applyCommand(before: Scene, command: Command): Applied {
  if (!Object.hasOwn(EDITS, command?.type)) throw new FarglassError(`There is no command "${command?.type}".`);
  const edit = EDITS[command.type] as Edit<Command>;
  let id: string | undefined;
  const scene = produce<Scene, Draft<unknown>>(before, (draft) => {
    id = edit(draft as Scene, command) ?? undefined;
    if (CHANGES_SLIDERS.has(command.type)) keepMoments(before, draft as Scene);
  });
  return { scene, id };
}

// biome-ignore lint/suspicious/noConfusingVoidType: most edits create nothing and return nothing
type Edit<Kind> = (scene: Scene, command: Kind) => string | void;

const CHANGES_SLIDERS = new Set([
  'addSource',
  'updateSource',
  'setSteps',
  'removeSource',
  'addPlot',
  'duplicatePlot',
  'removePlot',
]);

/** A slider gains and loses steps with its sources, and should stay at the same time. */
function keepMoments(before: Scene, after: Scene): void {
  for (const view of after.views) {
    view.state = carriedPosition(before, view.state, after, view.id);
  }
}

const newId = (scene: Scene, prefix: string): string => `${prefix}${scene.nextId++}`;

const startingAttributes = (definition: Definition, changes: Attributes = {}): Attributes =>
  assignAttributes(definition, defaultsOf(definition.fields), changes);

function assignDefined<Target extends object>(target: Target, changes: Partial<Target>): void {
  Object.assign(target, Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)));
}

const EDITS: { [Type in Command['type']]: Edit<Extract<Command, { type: Type }>> } = {
  addSource(scene, { host, path, info }) {
    const open = scene.sources.find((source) => source.host === host && source.path === path);
    if (open) {
      assignDefined(open, { info, revision: open.revision + 1 });
      return open.id;
    }
    const id = newId(scene, 'source');
    scene.sources.push({ id, host, path, info, revision: 0 });
    return id;
  },
  updateSource(scene, { sourceId, host, path, info }) {
    const source = sourceOf(scene, sourceId);
    assignDefined(source, { host, path, info, revision: source.revision + 1 });
  },
  setSteps(scene, { sourceId, info, rewritten }) {
    const source = sourceOf(scene, sourceId);
    // A run that starts afresh uses its old names for new data.
    const newest = source.info.stepKeys?.at(-1);
    const wentBack = newest ? !info.stepKeys?.includes(newest) : info.timeSteps < source.info.timeSteps;
    source.info = info;
    if (rewritten || wentBack) source.revision++;
  },
  removeSource(scene, { sourceId }) {
    scene.sources.splice(scene.sources.indexOf(sourceOf(scene, sourceId)), 1);
    scene.plots = scene.plots.filter((plot) => plot.sourceId !== sourceId);
  },
  addPlot(scene, { sourceId, viewId, plotType, variable, attributes }) {
    const definition = plotDefinition(plotType);
    const id = newId(scene, 'plot');
    scene.plots.push({
      id,
      sourceId: sourceOf(scene, sourceId).id,
      viewId: viewOf(scene, viewId).id,
      type: definition.name,
      variable,
      attributes: startingAttributes(definition, attributes),
      operators: [],
      visible: true,
    });
    const made = operatorVariable(variable);
    if (made)
      EDITS.addOperator(scene, {
        type: 'addOperator',
        plotId: id,
        operatorType: made.operator,
        attributes: made.attributes,
      });
    return id;
  },
  updatePlot(scene, { plotId, sourceId, variable, visible, subsets, attributes, legend, marks }) {
    const plot = plotOf(scene, plotId);
    assignDefined(plot, { sourceId: sourceId && sourceOf(scene, sourceId).id, variable, visible, subsets, marks });
    if (legend !== undefined) plot.legend = legend ? { ...plot.legend, ...checkedFields(Legend, legend) } : {};
    if (attributes) plot.attributes = assignAttributes(plotDefinition(plot.type), plot.attributes, attributes);
  },
  duplicatePlot(scene, { plotId, viewId }) {
    const { marks: _marks, ...plot } = plotOf(scene, plotId);
    const id = newId(scene, 'plot');
    const operators = plot.operators.map((operator) => ({ ...operator, id: newId(scene, 'operator') }));
    scene.plots.push({ ...plot, id, operators, viewId: viewOf(scene, viewId ?? plot.viewId).id });
    return id;
  },
  movePlot(scene, { plotId, index }) {
    scene.plots.splice(Math.max(0, index), 0, ...scene.plots.splice(scene.plots.indexOf(plotOf(scene, plotId)), 1));
  },
  removePlot(scene, { plotId }) {
    scene.plots.splice(scene.plots.indexOf(plotOf(scene, plotId)), 1);
  },
  addOperator(scene, { plotId, operatorType, attributes }) {
    const definition = operatorDefinition(operatorType);
    const id = newId(scene, 'operator');
    const operator = {
      id,
      type: definition.name,
      attributes: startingAttributes(definition, attributes),
      enabled: true,
    };
    plotOf(scene, plotId).operators.push(operator);
    return id;
  },
  updateOperator(scene, { plotId, operatorId, enabled, attributes }) {
    const operator = operatorOf(plotOf(scene, plotId), operatorId);
    assignDefined(operator, { enabled });
    if (attributes)
      operator.attributes = assignAttributes(operatorDefinition(operator.type), operator.attributes, attributes);
  },
  moveOperator(scene, { plotId, operatorId, index }) {
    const plot = plotOf(scene, plotId);
    const moved = plot.operators.splice(plot.operators.indexOf(operatorOf(plot, operatorId)), 1);
    plot.operators.splice(Math.max(0, index), 0, ...moved);
  },
  removeOperator(scene, { plotId, operatorId }) {
    const plot = plotOf(scene, plotId);
    plot.operators.splice(plot.operators.indexOf(operatorOf(plot, operatorId)), 1);
  },
  setExpressions(scene, { expressions }) {
    scene.expressions = expressions;
  },
  setColorTable(scene, { name, table }) {
    const { [name]: _replaced, ...others } = scene.colorTables;
    scene.colorTables = table ? { ...others, [name]: table } : others;
  },
  addView(scene) {
    const id = newId(scene, 'view');
    scene.views.push({ ...emptyView(id), state: scene.views[0].state });
    return id;
  },
  updateView(scene, { viewId, annotation, rendering, linkCamera, linkTime }) {
    const view = viewOf(scene, viewId);
    assignDefined(view, { linkCamera, linkTime });
    view.annotation =
      annotation === null ? {} : { ...view.annotation, ...checkedViewSettings({ annotation }).annotation };
    if (rendering !== undefined)
      view.rendering = rendering ? { ...view.rendering, ...checkedViewSettings({ rendering }).rendering } : {};
  },
  setCamera(scene, { viewId, view3D, view2D, viewCurve }) {
    const moved = viewOf(scene, viewId);
    const cameras = checkedViewSettings({ view3D, view2D, viewCurve });
    for (const view of scene.views) {
      if (view === moved || (moved.linkCamera && view.linkCamera)) Object.assign(view, cameras);
    }
  },
  setTime(scene, { viewId, state }) {
    const moved = viewOf(scene, viewId);
    const slider = sliderOf(scene, viewId);
    if (!Number.isInteger(state) || state < 0 || state >= slider.steps) {
      throw new FarglassError(`There is no time step ${state}; the steps are 0 to ${slider.steps - 1}.`);
    }
    moved.state = state;
    for (const view of scene.views) {
      if (view !== moved && moved.linkTime && view.linkTime)
        view.state = matchingPosition(slider, state, sliderOf(scene, view.id));
    }
  },
  removeView(scene, { viewId }) {
    if (scene.views.length === 1) throw new FarglassError('The last view cannot be closed.');
    scene.views.splice(scene.views.indexOf(viewOf(scene, viewId)), 1);
    scene.plots = scene.plots.filter((plot) => plot.viewId !== viewId);
  },
};
