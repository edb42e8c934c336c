import { changesFromXml } from '../../shared/attribute-files/from-xml.ts';
import { BUILT_IN_TABLES } from '../../shared/color/built-in.ts';
import { withDefaultTable } from '../../shared/color/tables.ts';
import { type Attributes, defaultsOf } from '../../shared/definitions/fields.ts';
import { View2D, View3D, ViewCurve } from '../../shared/definitions/views/cameras.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { ImageSize } from '../../shared/protocol/scripting.ts';
import type { Scene, Source } from '../../shared/scene/document.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';
import { positionOf, sliderOf, slidingSources } from '../../shared/scene/time.ts';
import { SaveWindow } from '../../shared/scripting/settings.ts';
import { isXmlObject, type XmlObject } from '../../shared/xml/nodes.ts';
import { readXml } from '../../shared/xml/read.ts';
import { tableFromConfig, tableName } from '../settings/config-tables.ts';
import { objectsIn } from '../settings/settings-file.ts';
import { annotate } from './visit-annotations.ts';
import { addStoredPlot, pluginName } from './visit-plots.ts';
import { isTrue, numbersOf, SceneBuilder, textOf, within } from './visit-tree.ts';

export type DescribedSource = Pick<Source, 'host' | 'path' | 'info'>;

/** What VisIt keeps for a window and a scene does not. */
interface StoredWindow {
  viewId: string;
  isActive: boolean;
  activePlotIds: string[];
  sourceId?: string;
  size?: ImageSize;
}

interface VisitSession {
  scene: Scene;
  windows: StoredWindow[];
  /** What SaveWindow is to use. */
  saveWindow: Attributes;
  /** A sentence that names what has no effect, if anything. */
  passedOver?: string;
}

const MOST_NAMED = 40;

/** Each has a field that no fitted camera leaves at its default. */
const CAMERAS = [
  { key: 'view3D', definition: View3D, signs: ['parallelScale'] },
  { key: 'view2D', definition: View2D, signs: ['windowCoords', 'windowValid'] },
  { key: 'viewCurve', definition: ViewCurve, signs: ['domainCoords', 'rangeCoords'] },
] as const;

function setCameras(builder: SceneBuilder, window: XmlObject, viewId: string): void {
  for (const { key, definition, signs } of CAMERAS) {
    const usual: Attributes = defaultsOf(definition.fields);
    builder.attempt(`the ${definition.name} camera`, () => {
      const camera = { ...usual, ...builder.changes(within(window, `${definition.name}Attributes`), definition) };
      if (signs.every((name) => String(camera[name]) === String(usual[name]))) return;
      builder.apply({
        type: 'setCamera',
        viewId,
        [key]: { ...camera, ...('windowValid' in usual && { windowValid: true }) },
      });
    });
  }
}

/** The active slider is that of a source, or of a correlation, whose steps are taken for the longest source's. */
function setTime(builder: SceneBuilder, list: XmlObject, viewId: string, sources: Map<string, Source>): void {
  const name = textOf(list, 'activeTimeSlider');
  const [state] = numbersOf(within(list, 'timeSliders'), name);
  const sliding = slidingSources(builder.scene, viewId).toSorted((a, b) => b.info.timeSteps - a.info.timeSteps);
  const { info } = sliding.find(({ id }) => id === sources.get(name)?.id) ?? sliding[0] ?? {};
  if (!info || !(state > 0)) return;
  if (state >= info.timeSteps) builder.passedOver.add(`time step ${state}, which the data lack`);
  const position = positionOf(info, Math.min(Math.floor(state), info.timeSteps - 1), sliderOf(builder.scene, viewId));
  builder.apply({ type: 'setTime', viewId, state: position });
}

function addWindow(
  builder: SceneBuilder,
  window: XmlObject,
  viewId: string,
  sources: Map<string, Source>,
): Omit<StoredWindow, 'isActive'> {
  const list = within(window, 'ViewerPlotList');
  const plotIds = new Map<string, string>();
  const activePlotIds: string[] = [];
  builder.apply({ type: 'updateView', viewId, linkTime: false });
  for (const stored of objectsIn(list).filter(({ name }) => /^plot\d+$/.test(name))) {
    builder.attempt(`the ${pluginName(stored, 'pluginID')} plot of ${textOf(stored, 'variableName')}`, () => {
      const plotId = addStoredPlot(builder, stored, viewId, sources.get(textOf(stored, 'sourceID')));
      plotIds.set(textOf(stored, 'plotName'), plotId);
      if (isTrue(stored, 'active')) activePlotIds.push(plotId);
    });
  }
  if (isTrue(list, 'keyframeMode')) builder.passedOver.add('keyframes');
  setCameras(builder, window, viewId);
  setTime(builder, list, viewId, sources);
  annotate(builder, window, viewId, plotIds);
  const [width, height] = numbersOf(window, 'windowImageSize');
  const size = width >= 1 && height >= 1 ? { width, height } : undefined;
  return { viewId, activePlotIds, sourceId: sources.get(textOf(list, 'activeSource'))?.id, size };
}

/** The file holds every table that VisIt had. Only those that a plot names, and that Farglass lacks, are taken. */
function addColorTables(builder: SceneBuilder, stored: XmlObject): void {
  const chosen = (kind: string, usual: string): string =>
    textOf(stored, `default${kind}`) || textOf(stored, `active${kind}`) || usual;
  const defaults = { continuous: chosen('Continuous', 'hot'), discrete: chosen('Discrete', 'levels') };
  for (const { id: plotId, attributes } of builder.scene.plots) {
    const { colorTableName: name } = withDefaultTable(defaults, attributes);
    if (typeof name !== 'string' || name === 'Default') continue;
    builder.apply({ type: 'updatePlot', plotId, attributes: { colorTableName: name } });
    const table = objectsIn(stored).find((one) => tableName(one) === name);
    if (!table || Object.hasOwn(BUILT_IN_TABLES, name)) continue;
    builder.attempt(`the colour table ${name}`, () =>
      builder.apply({ type: 'setColorTable', name, table: tableFromConfig(table) }),
    );
  }
}

function addExpressions(builder: SceneBuilder, list: XmlObject): void {
  const expressions = objectsIn(list)
    .filter((stored) => !['fromDB', 'fromOperator', 'autoExpression'].some((flag) => isTrue(stored, flag)))
    .map((stored) => ({ name: textOf(stored, 'name'), definition: textOf(stored, 'definition') }));
  builder.apply({ type: 'setExpressions', expressions: expressions.filter(({ name }) => name !== '') });
}

function sentenceOf(fileName: string, { passedOver }: SceneBuilder): string | undefined {
  const more = passedOver.size > MOST_NAMED ? `, and ${passedOver.size - MOST_NAMED} more` : '';
  return passedOver.size > 0
    ? `Of ${fileName}, Farglass passed over: ${[...passedOver].slice(0, MOST_NAMED).join('; ')}${more}.`
    : undefined;
}

/** `describe` is given the names of the file's sources in their order, and finds what each holds. */
export async function readVisitSession(
  fileName: string,
  bytes: Uint8Array,
  describe: (names: string[]) => Promise<DescribedSource[]>,
): Promise<VisitSession> {
  const viewer = within(readXml(bytes, fileName), 'VIEWER');
  const [subject, defaults] = [within(viewer, 'ViewerSubject'), within(viewer, 'DEFAULT_VALUES')];
  const manager = within(subject, 'ViewerWindowManager');
  const stored = objectsIn(within(manager, 'Windows'));
  if (stored.length === 0) {
    throw new FarglassError(`${fileName} is not a session file: it holds none of VisIt's windows.`, {
      hint: /\.gui$/i.test(fileName) ? 'Open the file beside it that has no ".gui".' : undefined,
    });
  }
  const builder = new SceneBuilder();
  const ids = within(subject, 'SourceMap')
    .children.filter((node) => !isXmlObject(node))
    .map(({ name }) => name);
  const described = await describe(ids.map((id) => textOf(within(subject, 'SourceMap'), id)));
  const sources = new Map<string, Source>();
  for (const [at, id] of ids.entries()) {
    const sourceId = builder.apply({ type: 'addSource', ...described[at] });
    sources.set(id, sourceOf(builder.scene, sourceId));
  }
  addExpressions(builder, within(defaults, 'ExpressionList'));
  const [active = 0] = numbersOf(manager, 'activeWindow');
  const windows = stored.map((window, at) => {
    const viewId = at === 0 ? builder.scene.views[0].id : builder.apply({ type: 'addView' });
    return { ...addWindow(builder, window, viewId, sources), isActive: at === active };
  });
  // Linked only now, or each window would have moved those before it.
  for (const [at, { viewId }] of windows.entries())
    builder.apply({
      type: 'updateView',
      viewId,
      linkCamera: isTrue(stored[at], 'viewIsLocked'),
      linkTime: isTrue(stored[at], 'timeLocked'),
    });
  addColorTables(builder, within(defaults, 'ColorTableAttributes'));
  const { changes: saveWindow } = changesFromXml(
    within(defaults, 'SaveWindowAttributes'),
    SaveWindow,
    defaultsOf(SaveWindow.fields),
  );
  return { scene: builder.scene, windows, saveWindow, passedOver: sentenceOf(fileName, builder) };
}
