import { unionOf } from '../../shared/bounds.ts';
import { BUILT_IN_TABLES } from '../../shared/color/built-in.ts';
import { assignAttributes } from '../../shared/definitions/assign.ts';
import { defaultsOf } from '../../shared/definitions/fields.ts';
import { operatorDefinition } from '../../shared/definitions/registry.ts';
import { describeFailure, FarglassError, hasCode, toFailure } from '../../shared/errors.ts';
import { operatorVariable } from '../../shared/expressions/operator-variables.ts';
import type { NamedExpression } from '../../shared/protocol/catalog.ts';
import type { EngineMethods } from '../../shared/protocol/engine.ts';
import type { DrawSummary } from '../../shared/protocol/geometry.ts';
import type { Stage } from '../../shared/protocol/pipeline.ts';
import type { Caller } from '../../shared/rpc/methods.ts';
import type { Command } from '../../shared/scene/commands.ts';
import type { Source } from '../../shared/scene/document.ts';
import { stepOf } from '../../shared/scene/requests.ts';
import type { AscentScene } from './actions.ts';
import { Flow, type FlowContext } from './flow.ts';
import type { AscentRender } from './renders.ts';

interface Target {
  source: Source;
  state: number;
  /** Where the files may not say. */
  cycle?: number;
  /** Derived fields are added to these. */
  expressions: NamedExpression[];
  engine: Caller<EngineMethods>;
  signal: AbortSignal;
  /** Told of a plot whose field the source lacks. */
  warn(message: string): void;
}

/** A plot of an Ascent scene, fitted to a source. */
export type FittedPlot = AscentScene['plots'][number] & { variable: string; operators: Stage[] };

/** Fails if the source has the fields of none of them. */
export async function fitPlots({ plots }: AscentScene, target: Target): Promise<FittedPlot[]> {
  const context: FlowContext = { ...target, measure: (...asked) => measure(target, ...asked) };
  const fitted: FittedPlot[] = [];
  const lacks: [path: string, error: unknown][] = [];
  for (const plot of plots) {
    try {
      const flow = new Flow(plot.pipeline ?? '', context);
      for (const filter of plot.filters) await filter(flow);
      const field = plot.field === undefined ? undefined : flow.field(plot.field);
      const mesh = field?.mesh ?? flow.mesh(plot.topology);
      const variable = field && plot.type !== 'Mesh' ? field.variable : mesh;
      const attributes = { ...plot.attributes, ...(plot.type === 'Pseudocolor' && field?.look) };
      fitted.push({ ...plot, variable, attributes, operators: flow.operators(mesh) });
    } catch (error) {
      if (!hasCode(error, 'unknown-variable')) throw error;
      lacks.push([plot.path, error]);
    }
  }
  if (fitted.length === 0) throw lacks[0][1];
  for (const [path, error] of lacks) target.warn(`${path} is left out. ${describeFailure(toFailure(error))}`);
  return fitted;
}

async function measure(target: Target, name: string, variable: string, stages: Stage[]): Promise<number[]> {
  const { source, state, expressions, engine, signal } = target;
  const operators = stages.map(({ type, attributes }) => {
    const definition = operatorDefinition(type);
    return { type, attributes: assignAttributes(definition, defaultsOf(definition.fields), attributes) };
  });
  const pipeline = { path: source.path, ...stepOf(source.info, state), variable, expressions, operators };
  const { value } = await engine.call('query', { pipeline, name, args: {} }, { signal });
  return [value].flat().map(Number);
}

/** Appends to a list of commands for `SceneHistory.apply`, in which `viewId` may be an earlier one's `$n`. */
export function addPlots(
  commands: Command[],
  plots: FittedPlot[],
  sourceId: string,
  viewId: string,
  { lit, legends }: AscentRender,
): void {
  const places = [...legends];
  for (const { type: plotType, variable, attributes, operators, table } of plots) {
    const name = String(attributes.colorTableName);
    if (table && BUILT_IN_TABLES[name] !== table) commands.push({ type: 'setColorTable', name, table });
    const plotId = `$${commands.length}`;
    const lighting = plotType === 'Pseudocolor' && { lightingFlag: lit };
    // The name that an operator makes would bring a second one along, ahead of the pipeline.
    const made = operatorVariable(variable);
    commands.push({
      type: 'addPlot',
      sourceId,
      viewId,
      plotType,
      variable: made?.input ?? variable,
      attributes: { ...attributes, ...lighting },
    });
    for (const stage of operators)
      commands.push({ type: 'addOperator', plotId, operatorType: stage.type, attributes: stage.attributes });
    const legend = attributes.legendFlag ? places.shift() : undefined;
    if (made || legend) commands.push({ type: 'updatePlot', plotId, variable, legend });
  }
}

export function cameraCommand(viewId: string, render: AscentRender, summaries: DrawSummary[]): Command {
  const drawn = render.originalBounds ? null : unionOf(summaries.map(({ bounds }) => bounds));
  const bounds = unionOf([drawn ?? unionOf(summaries.map(({ originalBounds }) => originalBounds)), render.leastBounds]);
  if (!bounds) throw new FarglassError('There is nothing to draw at this cycle.', { code: 'empty-step' });
  return { type: 'setCamera', viewId, ...render.camera(bounds) };
}
