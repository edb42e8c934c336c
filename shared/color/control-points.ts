import { type AttributesOf, bool, byteArray, choice, defaultsOf, double, stringVector } from '../definitions/fields.ts';
import { objectList } from '../definitions/nested-fields.ts';

export const colorControlPointListFields = {
  controlPoints: objectList('ColorControlPoint', { colors: byteArray([0, 0, 0, 255]), position: double(0) }),
  smoothing: choice(['None', 'Linear', 'CubicSpline'], 'Linear'),
  equal: bool(false),
  discrete: bool(false),
  tags: stringVector([]),
};

/** VisIt's ColorControlPointList. */
export type ColorTable = AttributesOf<typeof colorControlPointListFields>;
export type ControlPoint = ColorTable['controlPoints'][number];

/** From words such as `ff8700` (evenly spaced) or `0.45:0000ff`. */
export function tableOfHex(words: string, settings: Partial<ColorTable> = {}): ColorTable {
  const controlPoints = words.split(' ').map((word, i, all) => {
    const hex = word.slice(-6);
    return {
      colors: [...[0, 2, 4].map((at) => Number.parseInt(hex.slice(at, at + 2), 16)), 255],
      position: word.includes(':') ? Number.parseFloat(word) : i / (all.length - 1),
    };
  });
  return { ...defaultsOf(colorControlPointListFields), controlPoints, ...settings };
}
