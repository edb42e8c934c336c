import { isDeepStrictEqual } from 'node:util';
import { changesFromXml } from '../../shared/attribute-files/from-xml.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import { type Attributes, defaultsOf } from '../../shared/definitions/fields.ts';
import { ScriptAnnotation } from '../../shared/definitions/views/annotation.ts';
import { OBJECT_KINDS, type ObjectKind, TimeSlider } from '../../shared/definitions/views/annotation-objects.ts';
import { Legend } from '../../shared/definitions/views/legend.ts';
import { Light, ScriptRendering } from '../../shared/definitions/views/rendering.ts';
import { type AnnotationObject, KINDS, withObjects } from '../../shared/scene/annotation-objects.ts';
import type { XmlObject } from '../../shared/xml/nodes.ts';
import { objectsIn, tokensOf } from '../settings/settings-file.ts';
import { numbersOf, type SceneBuilder, textOf, within } from './visit-tree.ts';

/* VisIt stores every kind of annotation object in one record, whose general fields each kind uses in its own way. */

interface Slots {
  position: number[];
  position2: number[];
  text: string[];
  colors: number[][];
  bit(number: number): boolean;
  double?: number;
}

const FROM_SLOTS: Record<ObjectKind | 'legend', (slots: Slots) => Record<string, unknown>> = {
  texts: ({ position, position2, text }) => ({ position: position.slice(0, 2), height: position2[0], text: text[0] }),
  texts3D: ({ position, text }) => ({ position, text: text[0] }),
  timeSliders: ({ position, position2: [width, height], text, colors, bit, double = 0 }) => ({
    position: position.slice(0, 2),
    width,
    height,
    text: text[0],
    timeFormatString: text[1],
    startColor: colors[0],
    endColor: colors[1],
    rounded: bit(0),
    shaded: bit(1),
    percentComplete: double * 100,
    timeDisplay: TimeSlider.fields.timeDisplay.values[Number(bit(2)) + 2 * Number(bit(3))],
  }),
  lines2D: ({ position, position2, colors }) => ({
    position: position.slice(0, 2),
    position2: position2.slice(0, 2),
    color: colors[0],
  }),
  lines3D: ({ position, position2, colors }) => ({ point1: position, point2: position2, color: colors[0] }),
  images: ({ position, position2: [width, height], text }) => ({
    position: position.slice(0, 2),
    width,
    height,
    image: text[0],
  }),
  legend: ({ position, position2: [xScale, yScale], text, colors, bit, double }) => ({
    position: position.slice(0, 2),
    xScale,
    yScale,
    numberFormat: text[0],
    fontHeight: double || undefined,
    managePosition: bit(0),
    drawBoundingBox: bit(1),
    boundingBoxColor: colors[0],
    drawTitle: bit(5),
    drawMinMax: bit(6),
    controlTicks: bit(7),
    minMaxInclusive: bit(8),
    useCustomTitle: bit(10),
    drawLabels: Legend.fields.drawLabels.values[Number(bit(9)) + 2 * Number(bit(2))],
    orientation: Legend.fields.orientation.values[Number(bit(4)) + 2 * Number(bit(3))],
  }),
};

/** Those of the object's fields that have the definition's own names. */
const sameNamed = (object: XmlObject, definition: Definition): Attributes =>
  changesFromXml(object, definition, defaultsOf(definition.fields)).changes;

const SHARED_FIELDS = /^(visible|textColor|useForegroundForTextColor|font[A-Z].*)$/;

function attributesOf(stored: XmlObject, kind: keyof typeof FROM_SLOTS, definition: Definition): Attributes {
  const [bits = 0] = numbersOf(stored, 'intAttribute1');
  const slots = FROM_SLOTS[kind]({
    position: numbersOf(stored, 'position'),
    position2: numbersOf(stored, 'position2'),
    text: tokensOf(stored, 'text'),
    colors: ['color1', 'color2'].map((name) => numbersOf(within(stored, name, 'ColorAttribute'), 'color')),
    bit: (number) => ((bits >> number) & 1) === 1,
    double: numbersOf(stored, 'doubleAttribute1').at(0),
  });
  const present = Object.entries(slots).filter(([, value]) => value !== undefined && !isDeepStrictEqual(value, []));
  const children = [
    ...stored.children.filter(({ name }) => SHARED_FIELDS.test(name)),
    ...within(stored, 'options').children,
  ];
  return { ...(Object.fromEntries(present) as Attributes), ...sameNamed({ ...stored, children }, definition) };
}

const changedFrom = (definition: Definition, attributes: Attributes): Attributes =>
  Object.fromEntries(
    Object.entries(attributes).filter(([name, value]) => !isDeepStrictEqual(value, definition.fields[name].default)),
  );

/** With VisIt's one default light, the view keeps Farglass's own. */
function lightsOf(builder: SceneBuilder, window: XmlObject): Attributes[] {
  const lights = objectsIn(within(window, 'LightList')).map((slot) => ({
    ...defaultsOf(Light.fields),
    ...builder.changes(within(slot, 'LightAttributes'), Light),
  }));
  const on = lights.filter(({ enabledFlag }) => enabledFlag);
  return isDeepStrictEqual(on, [defaultsOf(Light.fields)]) ? [] : lights;
}

/** `plotIds` holds the window's plots by VisIt's names, which their legends go by. */
export function annotate(builder: SceneBuilder, window: XmlObject, viewId: string, plotIds: Map<string, string>): void {
  builder.attempt('the annotation', () => {
    const changes = builder.changes(within(window, 'AnnotationAttributes'), ScriptAnnotation);
    builder.apply({ type: 'updateView', viewId, annotation: { ...defaultsOf(ScriptAnnotation.fields), ...changes } });
  });
  builder.attempt('the lighting', () => {
    const children = window.children.filter(({ name }) =>
      /^(antialiasing|specular|doDepthCueing|\w+CuePoint)/.test(name),
    );
    const rendering = changedFrom(ScriptRendering, sameNamed({ ...window, children }, ScriptRendering));
    builder.apply({ type: 'updateView', viewId, rendering: { ...rendering, lights: lightsOf(builder, window) } });
  });
  const objects: AnnotationObject[] = [];
  for (const stored of objectsIn(within(window, 'AnnotationObjectList'))) {
    const [name, type] = [textOf(stored, 'objectName'), textOf(stored, 'objectType')];
    const [kind, plotId] = [KINDS.find((one) => OBJECT_KINDS[one].name === type), plotIds.get(name)];
    builder.attempt(`the ${type} "${name}"`, () => {
      if (kind) {
        const object = { kind, name, attributes: attributesOf(stored, kind, OBJECT_KINDS[kind]) };
        builder.apply({ type: 'updateView', viewId, annotation: withObjects([...objects, object]) });
        objects.push(object);
      } else if (type !== 'LegendAttributes') builder.passedOver.add(`the ${type} "${name}"`);
      else if (plotId)
        builder.apply({
          type: 'updatePlot',
          plotId,
          legend: changedFrom(Legend, attributesOf(stored, 'legend', Legend)),
        });
    });
  }
}
