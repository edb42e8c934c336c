import { mat4 } from 'gl-matrix';
import { LRUCache } from 'lru-cache';
import { unionOf } from '../../../shared/bounds.ts';
import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import { radians } from '../../../shared/numbers.ts';
import type { Bounds, Rgba, Vec3 } from '../../../shared/values.ts';
import { length, subtract } from '../../../shared/vectors.ts';
import type { Mesh } from '../geometry/parts.ts';
import { frustum, segments, stamp } from '../geometry/shapes.ts';
import { BOX_EDGES, cornersOf, matrix } from '../math.ts';
import { textIn } from '../paint/macros.ts';
import { FONT_FAMILIES } from '../paint/pen.ts';
import type { Picture } from '../picture.ts';
import { referenceLength } from './color-scale.ts';
import { type Item, PLAIN, strokeColor } from './layer.ts';
import { lettersOf } from './letters.ts';

type Line = AnnotationAttributes['lines3D'][number];
type Text = AnnotationAttributes['texts3D'][number];

const TUBE_SIDES = { LOW: 3, MEDIUM: 9, HIGH: 15 };

/** Each head is centred on its end, as in VisIt. */
function meshesOf(line: Line): Mesh[] {
  const along = subtract(line.point2, line.point1);
  const span = length(along);
  if (span === 0) return [];
  const head = (end: 1 | 2): Mesh[] => {
    const [radius, half] = [line[`arrow${end}Radius`], line[`arrow${end}Height`] / 2];
    const sides = Math.max(3, line[`arrow${end}Resolution`]);
    if (!line[`arrow${end}`] || radius * half === 0) return [];
    return [end === 1 ? frustum(0, radius, -half, half, sides) : frustum(radius, 0, span - half, span + half, sides)];
  };
  const shaft =
    line.lineType === 'TUBE' && line.tubeRadius > 0
      ? frustum(line.tubeRadius, line.tubeRadius, 0, span, TUBE_SIDES[line.tubeQuality])
      : segments([0, 0, 0], [0, 0, span]);
  return [shaft, ...head(1), ...head(2)].map((shape) =>
    stamp(shape, [{ at: [0, 0, 0], along, size: 1, source: 0 }], line.point1 as Vec3, {}),
  );
}

/** A box that the user has placed may lie within the plots, so it is drawn among them. */
function boxItems({ annotation: { axes3D }, dimension, palette }: Picture): Item[] {
  if (dimension < 3 || !axes3D.bboxFlag || !axes3D.setBBoxLocation) return [];
  const corners = cornersOf(axes3D.bboxLocation as Bounds);
  const ends = BOX_EDGES.flatMap(({ from, to }) => [from, to].map((corner) => subtract(corners[corner], corners[0])));
  return [
    {
      mesh: { ...segments(...ends), origin: corners[0], bounds: axes3D.bboxLocation as Bounds },
      material: { ...PLAIN, color: palette.foreground, lineWidth: axes3D.lineWidth + 1 },
    },
  ];
}

const built = new WeakMap<Picture, Item[]>();

function lineItems(picture: Picture): Item[] {
  const items = built.get(picture) ?? [
    ...boxItems(picture),
    ...picture.annotation.lines3D
      .filter(({ visible }) => visible)
      .flatMap((line) => {
        const material = { ...PLAIN, color: strokeColor(line, picture.palette), lineWidth: line.width + 1 };
        return meshesOf(line).map((mesh) => ({ mesh, material }));
      }),
  ];
  built.set(picture, items);
  return items;
}

const traced = new LRUCache<string, Mesh>({ max: 64, memoMethod: (text) => lettersOf(text, FONT_FAMILIES.Arial) });

const heightOf = (text: Text, { bounds }: Picture): number =>
  text.heightMode === 'Fixed' ? text.fixedHeight : text.relativeHeight * referenceLength(bounds);

function textItem(text: Text, picture: Picture, eyeAxes?: Vec3[]): Item {
  const [x, y, z] = text.rotations.map(radians);
  const height = heightOf(text, picture);
  const toWorld = mat4.fromTranslation(matrix(), text.position as Vec3);
  if (text.preserveOrientation && eyeAxes)
    mat4.multiply(toWorld, toWorld, matrix([...eyeAxes.flatMap((axis) => [...axis, 0]), 0, 0, 0, 1]));
  mat4.rotateZ(toWorld, toWorld, z);
  mat4.rotateX(toWorld, toWorld, x);
  mat4.rotateY(toWorld, toWorld, y);
  mat4.scale(toWorld, toWorld, [height, height, height]);
  const ink = text.useForegroundForTextColor ? picture.palette.foreground : text.textColor;
  const color = ink.with(3, text.textColor[3]) as Rgba;
  return { mesh: traced.memo(textIn(picture, text.text)), material: { ...PLAIN, color, lit: false }, toWorld };
}

/** The annotation objects that lie among the plots. `eyeAxes` are the camera's right, up and outward axes. */
export function objectItems(picture: Picture, eyeAxes?: Vec3[]): Item[] {
  const texts = picture.annotation.texts3D.filter((text) => text.visible && heightOf(text, picture) > 0);
  return [...lineItems(picture), ...texts.map((text) => textItem(text, picture, eyeAxes))].filter(
    ({ mesh }) => mesh.indices.length > 0,
  );
}

/** Holds them however they are turned, so that the camera's near and far planes can make room. */
export function objectBounds(picture: Picture): Bounds | null {
  const aroundTexts = picture.annotation.texts3D.map((text) => {
    const reach = 1.8 * heightOf(text, picture) * textIn(picture, text.text).length;
    return text.visible ? (text.position.flatMap((middle) => [middle - reach, middle + reach]) as Bounds) : null;
  });
  return unionOf([...lineItems(picture).map(({ mesh }) => mesh.bounds), ...aroundTexts]);
}
