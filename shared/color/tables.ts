import { completeAttributes } from '../definitions/assign.ts';
import type { Attributes } from '../definitions/fields.ts';
import { FarglassError } from '../errors.ts';
import { suggest } from '../text.ts';
import type { Rgba } from '../values.ts';
import { BUILT_IN_TABLES } from './built-in.ts';
import { type ColorTable, colorControlPointListFields } from './control-points.ts';
import { HOT, LEVELS } from './default-tables.ts';
import { cssColor, expandTable, separateColors, TABLE_SIZE } from './expand.ts';

/** The user's tables by name, as the scene holds them. They hide built-in ones of the same name. */
export type UserTables = Record<string, Attributes>;

export function colorTableNames(own: UserTables): string[] {
  return [...new Set([...Object.keys(own).sort(), ...Object.keys(BUILT_IN_TABLES)])];
}

/** `Default` is `hot`, or `levels` where separate colours are needed. */
export function findColorTable(
  name: string,
  own: UserTables,
  use: 'continuous' | 'discrete' = 'continuous',
): ColorTable {
  if (Object.hasOwn(own, name)) {
    return completeAttributes({ name, fields: colorControlPointListFields }, own[name]) as ColorTable;
  }
  if (Object.hasOwn(BUILT_IN_TABLES, name)) return BUILT_IN_TABLES[name];
  if (name === 'Default') return use === 'discrete' ? LEVELS : HOT;
  throw new FarglassError(`There is no colour table "${name}".`, {
    code: 'unknown-color-table',
    hint: suggest(name, colorTableNames(own)),
  });
}

export function tableGradient(table: ColorTable, invert = false): string {
  const entries = expandTable(table, invert);
  const stride = table.smoothing === 'None' ? 1 : 5;
  const stops: string[] = [];
  for (let i = 0; i < TABLE_SIZE; i += stride) stops.push(cssColor(entries.subarray(i * 4, i * 4 + 3)));
  return `linear-gradient(to right, ${stops.join(', ')})`;
}

/** A CSS background for a swatch; `none` for a name that is not known. */
export function colorTableGradient(name: string, own: UserTables, invert = false): string {
  const known = name === 'Default' || colorTableNames(own).includes(name);
  return known ? tableGradient(findColorTable(name, own), invert) : 'none';
}

/** The colour of a curve that has none of its own, by its place among the plots of its view. */
export const cycleColor = (index: number): Rgba => separateColors(BUILT_IN_TABLES.tableau, index + 1)[index];

/** A script or a session may have chosen other tables for `Default` to mean. */
export function withDefaultTable(
  defaultTables: Record<'continuous' | 'discrete', string>,
  attributes: Attributes,
): Attributes {
  if (attributes.colorTableName !== 'Default') return attributes;
  const [chosen, usual] =
    'colorType' in attributes ? [defaultTables.discrete, 'levels'] : [defaultTables.continuous, 'hot'];
  return chosen === usual ? attributes : { ...attributes, colorTableName: chosen };
}
