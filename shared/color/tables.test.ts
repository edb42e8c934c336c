import { expect, it } from 'vitest';
import { tableOfHex } from './control-points.ts';
import { INFERNO } from './default-tables.ts';
import { expandTable, separateColors } from './expand.ts';
import { colorTableGradient, colorTableNames, findColorTable } from './tables.ts';

const entry = (table: Uint8Array, i: number): number[] => [...table.subarray(i * 4, i * 4 + 4)];
const reds = (table: Uint8Array, ...entries: number[]): number[] => entries.map((i) => table[i * 4]);

it('Default is hot, from blue through green to red, or levels for sets', () => {
  const hot = expandTable(findColorTable('Default', {}));
  expect([0, 51, 255].map((i) => entry(hot, i))).toEqual([
    [0, 0, 255, 255],
    [0, 204, 255, 255],
    [255, 0, 0, 255],
  ]);
  const levels = separateColors(findColorTable('Default', {}, 'discrete'), 32);
  expect([levels[1], levels[31]]).toEqual(Array(2).fill([0, 255, 0, 255]));
});

it('the perceptual tables grow steadily lighter', () => {
  for (const name of ['viridis', 'plasma', 'inferno', 'magma', 'cividis']) {
    const colors = separateColors(findColorTable(name, {}), 16);
    const lightness = colors.map(
      ([red, green, blue]) => 0.2126 * red ** 2.2 + 0.7152 * green ** 2.2 + 0.0722 * blue ** 2.2,
    );
    expect(lightness, name).toEqual(lightness.toSorted((a, b) => a - b));
  }
});

it('positions, bands and even spacing', () => {
  const points = '0.2:000000 0.4:640000 1:c80000';
  expect(reds(expandTable(tableOfHex(points)), 0, 51, 102, 153)).toEqual([0, 0, 100, 133]);
  expect(reds(expandTable(tableOfHex(points, { smoothing: 'None' })), 76, 77, 178, 179)).toEqual([0, 100, 100, 200]);
  expect(reds(expandTable(tableOfHex(points, { smoothing: 'None', equal: true })), 84, 86, 169, 171)).toEqual([
    0, 100, 100, 200,
  ]);
  expect(reds(expandTable(tableOfHex(points, { smoothing: 'CubicSpline' })), 51, 102, 255)).toEqual([0, 100, 200]);
});

it('inverting reverses the colours and not the opacity', () => {
  const table = tableOfHex('000000 ff0000');
  table.controlPoints[0].colors[3] = 0;
  expect(entry(expandTable(table, true), 0)).toEqual([255, 0, 0, 0]);
});

it("the user's table hides a built-in one, and an unknown name is refused", () => {
  const own = { hot: { controlPoints: [{ colors: [1, 2, 3, 4] }] }, empty: {} };
  expect(entry(expandTable(findColorTable('hot', own)), 200)).toEqual([1, 2, 3, 4]);
  expect(entry(expandTable(findColorTable('empty', own)), 200)).toEqual([0, 0, 0, 255]);
  expect(colorTableNames(own).filter((name) => name === 'hot')).toHaveLength(1);
  expect(() => findColorTable('constructor', own)).toThrow('There is no colour table "constructor".');
  expect(colorTableGradient('gone', own)).toBe('none');
});

it('the Volume plot starts from the table inferno', () => {
  expect(INFERNO).toEqual(findColorTable('inferno', {}));
});
