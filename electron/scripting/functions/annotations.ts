import { isDeepStrictEqual } from 'node:util';
import { colorControlPointListFields } from '../../../shared/color/control-points.ts';
import { findColorTable } from '../../../shared/color/tables.ts';
import type { Definition } from '../../../shared/definitions/definition.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import { findByName } from '../../../shared/definitions/registry.ts';
import { Annotation as ViewAnnotation } from '../../../shared/definitions/views/annotation.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { viewOf } from '../../../shared/scene/lookup.ts';
import { ANNOTATION_OBJECTS, Legend, Text2D, TimeSlider } from '../../../shared/scripting/annotation-objects.ts';
import {
  action,
  getter,
  objectOf,
  optional,
  raising,
  type ScriptFunctions,
  type SentObject,
  sentObject,
  text,
} from '../calls.ts';
import { allColorTables } from '../drawing.ts';
import { Annotation, attributesOf, liveType, objectFor } from '../object-types.ts';
import type { ScriptWindow, Session } from '../session.ts';
import { plotName } from './plots.ts';

const TABLE: Definition = { name: 'ColorControlPointList', summary: '', fields: colorControlPointListFields };
/** A slider's text is this part of its height. */
const SLIDER_TEXT_HEIGHT = 0.55;

/** Python sends every change of such an object back under this name. */
const live = ({ viewId }: ScriptWindow, name: string, object: SentObject): object => ({
  ...object,
  $live: [viewId, name],
});

function textOf({ $type, fields }: SentObject): Attributes[] {
  const isSlider = $type === liveType(TimeSlider);
  if (!fields.visible || !(isSlider || $type === liveType(Text2D))) return [];
  const drawn = Object.entries(fields).filter(([name]) => Object.hasOwn(ViewAnnotation.fields.texts.fields, name));
  return [{ ...Object.fromEntries(drawn), height: Number(fields.height) * (isSlider ? SLIDER_TEXT_HEIGHT : 1) }];
}

function showTexts(session: Session, { viewId, annotationObjects }: ScriptWindow): void {
  session.apply({ type: 'updateView', viewId, annotation: { texts: [...annotationObjects.values()].flatMap(textOf) } });
}

/** Makes annotation objects of the texts that the user or a session file has set. */
export function adoptTexts(session: Session): void {
  for (const { viewId, annotationObjects } of session.windows) {
    const texts = (viewOf(session.scene, viewId).annotation.texts ?? []) as Attributes[];
    if (isDeepStrictEqual(texts, [...annotationObjects.values()].flatMap(textOf))) continue;
    for (const [name, object] of annotationObjects) if (textOf(object).length > 0) annotationObjects.delete(name);
    for (const [i, text] of texts.entries())
      annotationObjects.set(`Text2D${i + 1}`, objectFor(Text2D, text, liveType(Text2D)));
  }
}

const legendSwitch = ({ attributes }: PlotNode): string | undefined =>
  ['legendFlag', 'useLegend', 'showLegend'].find((name) => name in attributes);

const plotNamed = (session: Session, window: ScriptWindow, name: string): PlotNode | undefined =>
  session.plotsIn(window).find(({ id }) => plotName(session, id) === name);

const objectNames = (session: Session): string[] => [
  ...session.plots.map(({ id }) => plotName(session, id)),
  ...[...session.window.annotationObjects].filter(([, { $type }]) => $type !== liveType(Legend)).map(([name]) => name),
];

function setAnnotation(session: Session, annotation: Attributes): void {
  session.apply({ type: 'updateView', viewId: session.window.viewId, annotation });
}

const setTable = action(
  'Adds or replaces a colour table.',
  { name: text, table: objectOf(TABLE, TABLE.name) },
  (session, { name, table }) => {
    const attributes = attributesOf(session, table);
    const controlPoints = (attributes.controlPoints as Attributes[]).toSorted(
      (a, b) => Number(a.position) - Number(b.position),
    );
    if (controlPoints.length === 0) throw new FarglassError(`The colour table "${name}" has no control points.`);
    session.apply({ type: 'setColorTable', name, table: { ...attributes, controlPoints } });
  },
);

/** VisIt 3.3 renamed the active tables to default ones. */
function defaultTableFunctions(use: 'continuous' | 'discrete', word: string): ScriptFunctions {
  const get = getter(
    `The name of the ${use} colour table that "Default" means.`,
    {},
    'str',
    ({ defaultTables }) => defaultTables[use],
  );
  const set = action(
    `Chooses the ${use} colour table that "Default" means in plots set up from now on.`,
    { name: text },
    async (session, { name }) => {
      findColorTable(name, (await allColorTables(session)).own);
      session.defaultTables[use] = name;
    },
  );
  return Object.fromEntries(
    ['Default', 'Active'].flatMap((which) => [
      [`Get${which}${word}ColorTable`, get],
      [`Set${which}${word}ColorTable`, set],
    ]),
  );
}

export const ANNOTATION_FUNCTIONS: ScriptFunctions = {
  GetAnnotationAttributes: getter(
    "A copy of the window's background, axes and labels.",
    {},
    'AnnotationAttributes',
    ({ view }) => objectFor(Annotation, view.annotation),
  ),
  SetAnnotationAttributes: action(
    "Sets the window's background, axes and labels.",
    { attributes: objectOf(Annotation) },
    (session, { attributes }) => setAnnotation(session, attributesOf(session, attributes)),
  ),
  SetDefaultAnnotationAttributes: action(
    'Sets what AnnotationAttributes() starts from.',
    { attributes: objectOf(Annotation) },
    (session, { attributes }) => session.stored.set(Annotation.name, attributesOf(session, attributes)),
  ),
  InvertBackgroundColor: action("Swaps the window's background and foreground colours.", {}, (session) => {
    const { backgroundColor, foregroundColor } = objectFor(Annotation, session.view.annotation).fields;
    setAnnotation(session, { backgroundColor: foregroundColor, foregroundColor: backgroundColor });
  }),
  CreateAnnotationObject: getter(
    'Adds a Text2D, TimeSlider or other object to the window. Assignments to it apply at once.',
    { objectType: text, name: optional(text, '') },
    'Any',
    (session, { objectType, name }) => {
      const definition = raising(() => findByName(ANNOTATION_OBJECTS, objectType, 'annotation type'));
      const { window } = session;
      if (definition !== Text2D)
        session.sayOnce(
          `Farglass does not draw ${definition === TimeSlider ? 'the bar of a TimeSlider, only its text' : `${definition.name} annotations`}.`,
        );
      let number = 1;
      while (window.annotationObjects.has(`${definition.name}${number}`)) number++;
      const chosen = name || `${definition.name}${number}`;
      const object = objectFor(definition, {}, liveType(definition));
      window.annotationObjects.set(chosen, object);
      showTexts(session, window);
      return live(window, chosen, object);
    },
  ),
  GetAnnotationObject: getter(
    "An annotation object by its name, or a plot's legend by its plotName.",
    { name: text },
    'Any',
    (session, { name }) => {
      const { window } = session;
      const names = objectNames(session).map((known) => ({ name: known }));
      const found = raising(() => findByName(names, name, 'annotation object')).name;
      return live(window, found, window.annotationObjects.get(found) ?? objectFor(Legend, {}, liveType(Legend)));
    },
  ),
  GetAnnotationObjectNames: getter(
    "The names of the window's legends and annotation objects.",
    {},
    'tuple[str, ...]',
    objectNames,
  ),
  _updateAnnotationObject: action(
    '',
    { viewId: text, name: text, object: optional(sentObject) },
    (session, { viewId, name, object }) => {
      const window = session.windows.find((one) => one.viewId === viewId);
      const plot = window && plotNamed(session, window, name);
      if (!window || !(plot || window.annotationObjects.has(name)))
        throw new FarglassError(`The annotation object "${name}" has been deleted.`);
      const wasActive = window.annotationObjects.get(name)?.fields.active ?? true;
      const fields = object && attributesOf(session, object);
      if (fields) window.annotationObjects.set(name, { ...object, fields });
      else window.annotationObjects.delete(name);
      const flag = plot && legendSwitch(plot);
      if (!plot) showTexts(session, window);
      else if (flag && fields && fields.active !== wasActive)
        session.apply({ type: 'updatePlot', plotId: plot.id, attributes: { [flag]: fields.active } });
    },
  ),

  ColorTableNames: getter(
    'The names of the colour tables.',
    {},
    'tuple[str, ...]',
    async (session) => (await allColorTables(session)).names,
  ),
  NumColorTableNames: getter(
    'The number of colour tables.',
    {},
    'int',
    async (session) => (await allColorTables(session)).names.length,
  ),
  GetColorTable: getter('A copy of a colour table.', { name: text }, TABLE.name, async (session, { name }) =>
    objectFor(TABLE, findColorTable(name, (await allColorTables(session)).own), TABLE.name),
  ),
  AddColorTable: setTable,
  SetColorTable: setTable,
  RemoveColorTable: action('Forgets a colour table that the script added.', { name: text }, (session, { name }) =>
    session.apply({ type: 'setColorTable', name, table: null }),
  ),
  ...defaultTableFunctions('continuous', 'Continuous'),
  ...defaultTableFunctions('discrete', 'Discrete'),
};
