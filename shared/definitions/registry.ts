import { FarglassError } from '../errors.ts';
import { suggest } from '../text.ts';
import type { Definition, PlotDefinition } from './definition.ts';
import { OPERATORS } from './operators/all.ts';
import { PLOTS } from './plots/all.ts';

export const plotDefinition = (name: string): PlotDefinition => findByName(PLOTS, name, 'plot');
export const operatorDefinition = (name: string): Definition => findByName(OPERATORS, name, 'operator');

export function findByName<Entry extends { name: string }>(entries: Entry[], name: string, noun: string): Entry {
  const found = entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const hint = suggest(
    name,
    entries.map((entry) => entry.name),
  );
  throw new FarglassError(`There is no ${noun} "${name}".`, { hint });
}
