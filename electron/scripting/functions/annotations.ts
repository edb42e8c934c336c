import { isDeepStrictEqual } from 'node:util';
import { colorControlPointListFields } from '../../../shared/color/control-points.ts';
import { findColorTable } from '../../../shared/color/tables.ts';
import type { Definition } from '../../../shared/definitions/definition.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { localAccount } from '../../ssh/config/config-file.ts';
import { action, getter, objectOf, type ScriptFunctions, text } from '../calls.ts';
import { Annotation, attributesOf, objectFor } from '../object-types.ts';
import { allColorTables } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';
import { imagePath } from './annotation-objects.ts';

const TABLE: Definition = { name: 'ColorControlPointList', summary: '', fields: colorControlPointListFields };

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
    async (session, { attributes }) => {
      const annotation = attributesOf(session, attributes);
      if (annotation.backgroundMode === 'Image')
        annotation.backgroundImage = await imagePath(session, String(annotation.backgroundImage));
      // The flag is on unless a script turns it off, so only a font shows that the name is wanted.
      const isNamed = !isDeepStrictEqual(annotation.userInfoFont, Annotation.fields.userInfoFont.default);
      setAnnotation(session, { ...annotation, userName: isNamed ? localAccount().username : '' });
    },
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
