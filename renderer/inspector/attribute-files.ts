import {
  attributesFromXml,
  attributeType,
  describeIgnored,
  writeAttributeFile,
} from '../../shared/attribute-files/attribute-file.ts';
import { COLOR_TABLE_TYPE, colorTableFromXml } from '../../shared/attribute-files/color-table-file.ts';
import type { Ignored } from '../../shared/attribute-files/from-xml.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import { type Attributes, defaultsOf } from '../../shared/definitions/fields.ts';
import { operatorDefinition, plotDefinition } from '../../shared/definitions/registry.ts';
import { Annotation } from '../../shared/definitions/views/annotation.ts';
import { View2D, View3D, ViewCurve } from '../../shared/definitions/views/cameras.ts';
import { Rendering } from '../../shared/definitions/views/rendering.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Command } from '../../shared/scene/commands.ts';
import type { OperatorNode, PlotNode, View } from '../../shared/scene/document.ts';
import type { XmlObject } from '../../shared/xml/nodes.ts';
import { saveUserFile } from '../common/user-files.ts';
import { notify } from '../state/notices.ts';
import { applyCommands } from '../state/scene.ts';
import { currentSelection } from '../state/selection.ts';
import { currentCamera } from '../view/camera/actions.ts';
import { annotationOf, renderingOf } from '../view/picture.ts';

/** A part of the scene that has attributes. */
export interface AttributeTarget {
  definition: Definition;
  attributes: Attributes;
  update(changes: Attributes): Command;
  /** Where resetting is more than assigning the defaults. */
  reset?: Command;
}

export const plotTarget = ({ id, type, attributes }: PlotNode): AttributeTarget => ({
  definition: plotDefinition(type),
  attributes,
  update: (changes) => ({ type: 'updatePlot', plotId: id, attributes: changes }),
});

export const operatorTarget = (plot: PlotNode, { id, type, attributes }: OperatorNode): AttributeTarget => ({
  definition: operatorDefinition(type),
  attributes,
  update: (changes) => ({ type: 'updateOperator', plotId: plot.id, operatorId: id, attributes: changes }),
});

export const annotationTarget = ({ id, annotation }: View): AttributeTarget => ({
  definition: Annotation,
  attributes: annotationOf(annotation),
  update: (changes) => ({ type: 'updateView', viewId: id, annotation: changes }),
  reset: { type: 'updateView', viewId: id, annotation: null },
});

export const renderingTarget = (view: View): AttributeTarget => ({
  definition: Rendering,
  attributes: renderingOf(view),
  update: (changes) => ({ type: 'updateView', viewId: view.id, rendering: changes }),
  reset: { type: 'updateView', viewId: view.id, rendering: null },
});

const CAMERAS = { view3D: View3D, view2D: View2D, viewCurve: ViewCurve };
type CameraKind = keyof typeof CAMERAS;

export function cameraTarget(view: View, kind: CameraKind): AttributeTarget {
  const inForce = currentCamera(view.id);
  const attributes = {
    ...defaultsOf(CAMERAS[kind].fields),
    ...(inForce?.name === kind && inForce.attributes),
    ...view[kind],
  };
  return {
    definition: CAMERAS[kind],
    attributes,
    update: (changes) => ({ type: 'setCamera', viewId: view.id, [kind]: { ...attributes, ...changes } }),
    reset: { type: 'setCamera', viewId: view.id, [kind]: null },
  };
}

export function saveAttributes({ definition, attributes }: AttributeTarget): void {
  saveUserFile(`${attributeType(definition)}.xml`, writeAttributeFile(definition, attributes));
}

/** What a file could be meant for, nearest to the selection first. */
function targetsInReach(): AttributeTarget[] {
  const { view, plot, operator } = currentSelection();
  const operators = plot ? [...(operator ? [operator] : []), ...plot.operators.toReversed()] : [];
  return [
    ...(plot ? [...operators.map((node) => operatorTarget(plot, node)), plotTarget(plot)] : []),
    annotationTarget(view),
    renderingTarget(view),
    ...Object.keys(CAMERAS).map((kind) => cameraTarget(view, kind as CameraKind)),
  ];
}

function announce(message: string, ignored: Ignored[]): void {
  notify(message, ignored.length > 0 ? { tone: 'warning', hint: describeIgnored(ignored) } : {});
}

/** Adds the table to the scene, and colours the selected plot with it if that takes one. */
async function loadColorTable(root: XmlObject, fileName: string): Promise<void> {
  const { name, table, ignored } = colorTableFromXml(root, fileName);
  const { plot } = currentSelection();
  const uses: Attributes = { colorTableName: name, colorControlPoints: table, colorType: 'ColorByColorTable' };
  const changes = Object.fromEntries(Object.entries(uses).filter(([field]) => plot && field in plot.attributes));
  await applyCommands([{ type: 'setColorTable', name, table }, ...(plot ? [plotTarget(plot).update(changes)] : [])]);
  announce(`Added the colour table ${name}.`, ignored);
}

/** Loads a colour table, or attributes into whichever part of the selection is of their type. */
export async function loadAttributes(root: XmlObject, fileName: string): Promise<void> {
  if (root.name === COLOR_TABLE_TYPE || /\.ct$/i.test(fileName)) return loadColorTable(root, fileName);
  const target = targetsInReach().find(({ definition }) => attributeType(definition) === root.name);
  const into = target && { definition: target.definition, current: target.attributes };
  const { definition, changes, ignored } = attributesFromXml(root, fileName, into);
  if (!target) {
    throw new FarglassError(`${fileName} holds ${root.name}, and the selection has no ${definition.name}.`, {
      hint: `Add or select a ${definition.name}, then load the file again.`,
    });
  }
  await applyCommands([target.update(changes)]);
  announce(`Loaded ${fileName} into ${definition.name}.`, ignored);
}
