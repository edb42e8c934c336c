import { attributeType } from '../attribute-files/attribute-file.ts';
import { colorControlPointListFields } from '../color/control-points.ts';
import type { Definition } from '../definitions/definition.ts';
import { type Attributes, defaultsOf } from '../definitions/fields.ts';
import { operatorDefinition, plotDefinition } from '../definitions/registry.ts';
import { ScriptAnnotation } from '../definitions/views/annotation.ts';
import { View2D, View3D, ViewCurve } from '../definitions/views/cameras.ts';
import { Legend } from '../definitions/views/legend.ts';
import { Light, MOST_LIGHTS, ScriptRendering } from '../definitions/views/rendering.ts';
import { operatorVariable } from '../expressions/operator-variables.ts';
import { variablesOf } from '../expressions/variables.ts';
import type { SourceAddress } from '../protocol/app.ts';
import { LOCAL_HOST } from '../protocol/hosts.ts';
import type { ImageSize } from '../protocol/scripting.ts';
import type { Defaults } from '../protocol/settings.ts';
import { definitionOfKind, fittedTo, objectsIn } from '../scene/annotation-objects.ts';
import type { PlotNode, Scene, View } from '../scene/document.ts';
import { sourceOf } from '../scene/lookup.ts';
import { marksOf } from '../scene/marks.ts';
import { matchingPosition, sliderOf, stateAt } from '../scene/time.ts';
import { assignments, call, literal } from './python-text.ts';
import { isOn, setsOf } from './subsets.ts';

const addressOf = ({ host, path }: SourceAddress): string => (host === LOCAL_HOST ? path : `${host}:${path}`);

/** Writes the lines that make an attribute object and hand it to `setter`. */
type Settings = (definition: Definition, wanted: Attributes, setter: string) => string[];

/** A field whose default the user has changed is always written, so that the script holds with either default. */
const settingsOver =
  (saved: Defaults): Settings =>
  (definition, wanted, setter) => {
    const name = `${definition.name[0].toLowerCase()}${definition.name.slice(1)}Atts`;
    const usual: Attributes = defaultsOf(definition.fields);
    const own = saved[definition.name] ?? {};
    const certain = Object.entries(usual).filter(
      ([field, value]) => JSON.stringify(own[field] ?? value) === JSON.stringify(value),
    );
    const lines = assignments(name, definition, { ...usual, ...wanted }, Object.fromEntries(certain));
    return [`${name} = ${attributeType(definition)}()`, ...lines, `${setter}(${name})`];
  };

function operatorLines({ variable, operators }: PlotNode, settings: Settings): string[] {
  const enabled = operators.filter((operator) => operator.enabled);
  const implied = operatorVariable(variable)?.operator;
  const isThere = implied !== undefined && enabled[0]?.type === implied;
  const lines = enabled.flatMap(({ type, attributes }, i) => [
    ...(i === 0 && isThere ? [] : [call('AddOperator', type)]),
    ...settings(operatorDefinition(type), attributes, 'SetOperatorOptions'),
  ]);
  return implied && !isThere ? ['RemoveAllOperators()', ...lines] : lines;
}

/** Every field that is set is written, since a legend is drawn in Farglass's own way until then. */
function legendLines({ legend: { active: _active, ...set } = {} }: PlotNode): string[] {
  const lines = assignments('legend', Legend, set, {});
  return lines.length > 0
    ? ['legend = GetAnnotationObject(GetPlotList().GetPlots(GetNumPlots() - 1).plotName)', ...lines]
    : [];
}

function objectParagraphs({ annotation }: View): string[][] {
  return objectsIn(annotation).map(({ kind, name, attributes }) => {
    const definition = definitionOfKind(kind);
    const fitted = fittedTo(kind, [0, 1, 0, 1, 0, 1]);
    const certain = Object.entries(defaultsOf(definition.fields)).filter(([field]) => !(field in fitted));
    return [
      `note = ${call('CreateAnnotationObject', definition.name, name)}`,
      ...assignments('note', definition, attributes, Object.fromEntries(certain)),
    ];
  });
}

function lightingParagraphs({ rendering: { lights = [], ...rendering } = {} }: View, settings: Settings): string[][] {
  return [
    Object.keys(rendering).length > 0 ? settings(ScriptRendering, rendering, 'SetRenderingAttributes') : [],
    ...(lights as Attributes[])
      .slice(0, MOST_LIGHTS)
      .map((light, i) => ['light = LightAttributes()', ...assignments('light', Light, light), `SetLight(${i}, light)`]),
  ];
}

function plotLines(scene: Scene, plot: PlotNode, settings: Settings): string[] {
  const source = sourceOf(scene, plot.sourceId);
  const off = setsOf(scene, source, plot.variable).sets.filter((set) => !isOn(plot.subsets, set));
  const selection = [
    'selection = SILRestriction()',
    `for name in ${literal(off.map(({ name }) => name))}:`,
    '    selection.TurnOffSet(selection.SetIndex(name))',
    'SetPlotSILRestriction(selection)',
  ];
  return [
    call('ActivateDatabase', addressOf(source)),
    call('AddPlot', plot.type, plot.variable, 0, 0),
    ...settings(plotDefinition(plot.type), plot.attributes, 'SetPlotOptions'),
    ...operatorLines(plot, settings),
    ...(off.length > 0 ? selection : []),
    ...legendLines(plot),
    ...marksOf(scene, plot).map(
      ({ label, points, color }) =>
        `AddPlotMark(${[label, ...points].map(literal).join(', ')}${color ? `, color=${literal(color)}` : ''})`,
    ),
    ...(plot.visible ? [] : ['HideActivePlots()']),
  ];
}

/** A script moves the slider of one source, so it takes the one that has a step at this very moment. */
function timeLines(scene: Scene, view: View, plots: PlotNode[]): string[] {
  const slider = sliderOf(scene, view.id);
  for (const source of plots.map(({ sourceId }) => sourceOf(scene, sourceId))) {
    const { timeSteps: steps, times } = source.info;
    const state = stateAt(source.info, slider, view.state);
    if (steps < 2 || state === null || matchingPosition({ steps, times }, state, slider) !== view.state) continue;
    return [call('ActivateDatabase', addressOf(source)), call('SetTimeSliderState', state)];
  }
  return [];
}

function viewParagraphs(scene: Scene, view: View, index: number, settings: Settings): string[][] {
  const plots = scene.plots.filter(({ viewId }) => viewId === view.id);
  const cameras = [
    [View3D, view.view3D],
    [View2D, view.view2D],
    [ViewCurve, view.viewCurve],
  ] as const;
  return [
    [...(scene.views.length > 1 ? [call('SetActiveWindow', index + 1)] : []), 'DeleteAllPlots()'],
    ...plots.map((plot) => plotLines(scene, plot, settings)),
    [...timeLines(scene, view, plots), 'DrawPlots()'],
    ...cameras.map(([definition, camera]) => (camera ? settings(definition, camera, `Set${definition.name}`) : [])),
    settings(ScriptAnnotation, view.annotation, 'SetAnnotationAttributes'),
    ...objectParagraphs(view),
    ...lightingParagraphs(view, settings),
  ];
}

/** A VisIt script that sets this scene up. Its cameras must be whole, since a script fits the rest in VisIt's way. */
export function scriptOf(scene: Scene, saved: Defaults, sizes: Record<string, ImageSize>): string {
  const vectors = scene.sources
    .flatMap(({ info }) => variablesOf(info, scene.expressions))
    .filter(({ kind }) => kind === 'vector');
  const expressions = scene.expressions.map(({ name, definition }) =>
    call(
      vectors.some((vector) => vector.name === name) ? 'DefineVectorExpression' : 'DefineScalarExpression',
      name,
      definition,
    ),
  );
  const tables = Object.entries(scene.colorTables).map(([name, table]) => [
    'table = ColorControlPointList()',
    ...assignments('table', { fields: colorControlPointListFields }, table),
    `AddColorTable(${literal(name)}, table)`,
  ]);
  const plotted = scene.sources.filter(({ id }) => scene.plots.some(({ sourceId }) => sourceId === id));
  const resizes = scene.views.flatMap(({ id }, index) =>
    sizes[id] ? [call('ResizeWindow', index + 1, sizes[id].width, sizes[id].height)] : [],
  );
  const paragraphs = [
    [
      ...plotted.map((source) => call('OpenDatabase', addressOf(source))),
      ...expressions,
      ...(scene.views.length > 1 ? [call('SetWindowLayout', scene.views.length)] : []),
      ...resizes,
    ],
    ...tables,
    ...scene.views.flatMap((view, index) => viewParagraphs(scene, view, index, settingsOver(saved))),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
