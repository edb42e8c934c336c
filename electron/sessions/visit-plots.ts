import type { Definition } from '../../shared/definitions/definition.ts';
import { type Attributes, defaultsOf } from '../../shared/definitions/fields.ts';
import { operatorDefinition, plotDefinition } from '../../shared/definitions/registry.ts';
import { FarglassError } from '../../shared/errors.ts';
import { operatorVariable } from '../../shared/expressions/operator-variables.ts';
import type { Subsets } from '../../shared/protocol/pipeline.ts';
import type { Source } from '../../shared/scene/document.ts';
import { plotOf } from '../../shared/scene/lookup.ts';
import { inAssignmentOrder } from '../../shared/scripting/assignment-order.ts';
import { settingsOf, standInNamed } from '../../shared/scripting/stand-ins.ts';
import { IDLE_OPERATORS } from '../../shared/scripting/stored-settings.ts';
import { setsOf, subsetMesh } from '../../shared/scripting/subsets.ts';
import type { XmlObject } from '../../shared/xml/nodes.ts';
import { objectsIn } from '../settings/settings-file.ts';
import { isTrue, numbersOf, type SceneBuilder, textOf, within } from './visit-tree.ts';

/** Such as `Slice` of `Slice_1.0`. */
export const pluginName = (object: XmlObject, field: string): string => textOf(object, field).replace(/_[\d.]+$/, '');

/** VisIt's marks for a set that is wholly off, and wholly on. */
const [OFF, ON] = [0, 2];

/** Every field as it was saved: none rewrites another, as a Slice's axis would its normal. */
function storedAttributes(builder: SceneBuilder, holder: XmlObject, definition: Definition): Attributes {
  const stored = objectsIn(holder).find(({ name }) => name.startsWith(definition.name));
  const changes = stored ? builder.changes(stored, definition) : {};
  return inAssignmentOrder(definition, { ...defaultsOf(definition.fields), ...changes });
}

/** The marks are those of the whole and then of its sets, whose order is certain only where they are of one kind. */
function subsetsOf(builder: SceneBuilder, details: XmlObject, source: Source, variable: string): Subsets | undefined {
  const marks = numbersOf(within(details, 'CompactSILRestrictionAttributes'), 'useSet');
  if (marks.every((mark) => mark === ON)) return undefined;
  const { sets } = setsOf(builder.scene, source, variable);
  const before = marks.length - sets.length;
  if (new Set(sets.map(({ category }) => category)).size !== 1 || before < 1 || before > 2) {
    builder.passedOver.add(`the subsets that are off in the plot of ${variable}`);
    return undefined;
  }
  const off = sets.filter((_, at) => marks[before + at] === OFF).map(({ key }) => key);
  return { domainsOff: [], levelsOff: [], materialsOff: [], [sets[0].list]: off };
}

function addOperators(builder: SceneBuilder, plotId: string, details: XmlObject): void {
  for (const stored of objectsIn(within(details, 'Operators'))) {
    const type = pluginName(stored, 'operatorType');
    if (IDLE_OPERATORS.some(({ name }) => name === type)) {
      builder.passedOver.add(`the ${type} operator`);
      continue;
    }
    const attributes = storedAttributes(builder, within(stored, 'ViewerOperator'), operatorDefinition(type));
    builder.apply({ type: 'addOperator', plotId, operatorType: type, attributes });
  }
}

/** Fails if the plot or one of its operators is lacking, since it would then show something else. Returns its id. */
export function addStoredPlot(builder: SceneBuilder, stored: XmlObject, viewId: string, source?: Source): string {
  if (!source) throw new FarglassError('its source is not in the file');
  const [type, named] = [pluginName(stored, 'pluginID'), textOf(stored, 'variableName')];
  const details = within(stored, 'ViewerPlot');
  const standIn = standInNamed(type);
  const own = storedAttributes(builder, details, standIn ?? plotDefinition(type));
  const converted = standIn && settingsOf(standIn, own);
  const variable = standIn?.variableFor(named) ?? (type === 'Subset' ? subsetMesh(source, named) : named);
  const [plotType, attributes] = converted ? ['Pseudocolor', converted.plot] : [type, own];
  const plotId = builder.apply({ type: 'addPlot', sourceId: source.id, viewId, plotType, variable, attributes });
  // The file lists the operator that a name such as operators/Lineout/d brings along, in its place among the others.
  if (operatorVariable(variable))
    builder.apply({ type: 'removeOperator', plotId, operatorId: plotOf(builder.scene, plotId).operators[0].id });
  addOperators(builder, plotId, details);
  if (standIn && converted) {
    builder.apply({ type: 'addOperator', plotId, operatorType: standIn.operator, attributes: converted.operator });
    for (const [name, table] of Object.entries(converted.tables)) builder.apply({ type: 'setColorTable', name, table });
  }
  const visible = !isTrue(stored, 'hidden') && textOf(stored, 'realized') !== 'false';
  builder.apply({ type: 'updatePlot', plotId, visible, subsets: subsetsOf(builder, details, source, variable) });
  if (textOf(details, 'followsTime') === 'false') builder.passedOver.add(`that the plot of ${named} stays at one time`);
  if (textOf(details, 'namedSelection')) builder.passedOver.add(`the selection "${textOf(details, 'namedSelection')}"`);
  return plotId;
}
