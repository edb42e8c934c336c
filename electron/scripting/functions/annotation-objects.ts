import { resolve } from 'node:path';
import { assignAttributes, completeAttributes } from '../../../shared/definitions/assign.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import { findByName } from '../../../shared/definitions/registry.ts';
import { Legend, legendSwitch } from '../../../shared/definitions/views/legend.ts';
import { FarglassError } from '../../../shared/errors.ts';
import {
  type AnnotationObject,
  definitionOfKind,
  fittedTo,
  KINDS,
  objectsIn,
  unusedName,
  withObjects,
} from '../../../shared/scene/annotation-objects.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { viewOf } from '../../../shared/scene/lookup.ts';
import { readImage } from '../../app/images.ts';
import { expandHome } from '../../paths.ts';
import {
  action,
  getter,
  optional,
  raising,
  type ScriptFunctions,
  type SentObject,
  sentObject,
  text,
} from '../calls.ts';
import { attributesOf, liveType, objectFor } from '../object-types.ts';
import { updateCamera } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';
import { plotName } from './plots.ts';

const objectsOf = ({ scene }: Session, viewId: string): AnnotationObject[] =>
  objectsIn(scene.views.find(({ id }) => id === viewId)?.annotation ?? {});

function keep(session: Session, viewId: string, objects: AnnotationObject[]): void {
  session.apply({ type: 'updateView', viewId: viewOf(session.scene, viewId).id, annotation: withObjects(objects) });
}

const plotNamed = (session: Session, viewId: string, name: string): PlotNode | undefined =>
  session.scene.plots.find((plot) => plot.viewId === viewId && plotName(session, plot.id) === name);

const objectNames = (session: Session): string[] => [
  ...session.plots.map(({ id }) => plotName(session, id)),
  ...objectsOf(session, session.window.viewId).map(({ name }) => name),
];

const knownName = (session: Session, name: string): string =>
  findByName(
    objectNames(session).map((known) => ({ name: known })),
    name,
    'annotation object',
  ).name;

function objectNamed(session: Session, viewId: string, name: string): AnnotationObject {
  const found = objectsOf(session, viewId).find((object) => object.name === name);
  if (!found) throw new FarglassError(`The annotation object "${name}" has been deleted.`);
  return found;
}

/** Python sends every change of the object back under `$live`. */
function liveObject(session: Session, viewId: string, name: string): SentObject & { $live: string[] } {
  const plot = plotNamed(session, viewId, name);
  const object = plot ? undefined : objectNamed(session, viewId, name);
  const definition = object ? definitionOfKind(object.kind) : Legend;
  const attributes = object?.attributes ?? plot?.legend ?? {};
  return { ...objectFor(definition, attributes, liveType(definition)), $live: [viewId, name] };
}

/** The whole path of a picture that a script names. Says so if it cannot be read. */
export async function imagePath(session: Session, name: string): Promise<string> {
  const path = name && resolve(session.directory, expandHome(name));
  if (path) await readImage(path).catch((error) => session.sayOnce(error.message));
  return path;
}

/**
 * `active = 0` hides a legend. But the scripts that VisIt writes say that of every legend but the selected one, and
 * go on to set `managePosition`, which therefore shows it again.
 */
function changeLegend(session: Session, plot: PlotNode, { active, ...legend }: Attributes): void {
  const flag = legendSwitch(plot.attributes);
  const wasActive = plot.legend?.active ?? true;
  const wanted = active ?? ('managePosition' in legend || wasActive);
  const switched = flag && wanted !== wasActive && plot.attributes[flag] !== wanted;
  session.apply({
    type: 'updatePlot',
    plotId: plot.id,
    legend: switched ? { ...legend, active: wanted } : legend,
    attributes: switched ? { [flag]: wanted } : undefined,
  });
}

async function change(session: Session, viewId: string, name: string, changes: Attributes): Promise<void> {
  const plot = plotNamed(session, viewId, name);
  if (plot) return changeLegend(session, plot, changes);
  if (typeof changes.image === 'string') changes.image = await imagePath(session, changes.image);
  const { kind, attributes } = objectNamed(session, viewId, name);
  const changed = { kind, name, attributes: assignAttributes(definitionOfKind(kind), attributes, changes) };
  keep(
    session,
    viewId,
    objectsOf(session, viewId).map((object) => (object.name === name ? changed : object)),
  );
}

/** A legend lasts as long as its plot, so it only goes back to its defaults. */
function remove(session: Session, viewId: string, name: string): void {
  const plot = plotNamed(session, viewId, name);
  if (plot) session.apply({ type: 'updatePlot', plotId: plot.id, legend: null });
  else {
    const gone = objectNamed(session, viewId, name);
    keep(
      session,
      viewId,
      objectsOf(session, viewId).filter((object) => object.name !== gone.name),
    );
  }
}

export const ANNOTATION_OBJECT_FUNCTIONS: ScriptFunctions = {
  CreateAnnotationObject: getter(
    'Adds a Text2D, Text3D, TimeSlider, Image, Line2D or Line3D to the window. Assignments to it apply at once.',
    { objectType: text, name: optional(text, '') },
    'Any',
    async (session, { objectType, name }) => {
      const offered = KINDS.map((kind) => ({ kind, name: definitionOfKind(kind).name }));
      const { kind } = raising(() => findByName(offered, objectType, 'annotation type'));
      const { viewId } = session.window;
      if (plotNamed(session, viewId, name)) throw new FarglassError(`"${name}" is the name of a plot's legend.`);
      const chosen = name || unusedName(kind, objectNames(session));
      const extent = kind.endsWith('3D') ? await updateCamera(session) : undefined;
      const attributes = completeAttributes(definitionOfKind(kind), extent ? fittedTo(kind, extent.bounds) : {});
      const others = objectsOf(session, viewId).filter((object) => object.name !== chosen);
      keep(session, viewId, [...others, { kind, name: chosen, attributes }]);
      return liveObject(session, viewId, chosen);
    },
  ),
  GetAnnotationObject: getter(
    "An annotation object by its name, or a plot's legend by its plotName.",
    { name: text },
    'Any',
    (session, { name }) =>
      liveObject(
        session,
        session.window.viewId,
        raising(() => knownName(session, name)),
      ),
  ),
  GetAnnotationObjectNames: getter(
    "The names of the window's legends and annotation objects.",
    {},
    'tuple[str, ...]',
    objectNames,
  ),
  DeleteAnnotationObject: action(
    'Deletes an annotation object, or takes a legend back to its defaults.',
    { name: text },
    (session, { name }) => remove(session, session.window.viewId, knownName(session, name)),
  ),
  _deleteAnnotationObject: action('', { viewId: text, name: text }, (session, { viewId, name }) =>
    remove(session, viewId, name),
  ),
  /** Takes only the field that was assigned, since the script's copy of the others may be old. Returns them all. */
  _updateAnnotationObject: getter(
    '',
    { viewId: text, name: text, object: sentObject, field: text },
    'Any',
    async (session, { viewId, name, object, field }) => {
      await change(session, viewId, name, { [field]: attributesOf(session, object)[field] });
      return liveObject(session, viewId, name).fields;
    },
  ),
};
