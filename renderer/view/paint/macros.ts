import { printf } from '../../../shared/printf.ts';
import type { Loaded } from '../data/view-loader.ts';
import type { Picture } from '../picture.ts';
import { axisNames, fileNameOf, meshOf, momentOf } from './labels.ts';

type Facts = Record<string, number | string>;

/** The first plot that changes with time, or else the first. */
export const leadingPlot = ({ layers }: Picture): Loaded | undefined =>
  (layers.find(({ loaded }) => loaded.source.info.timeSteps > 1) ?? layers[0])?.loaded;

function factsOf(picture: Picture): Facts {
  const loaded = leadingPlot(picture);
  if (!loaded) return { time: '', cycle: '' };
  const { plot, source, order, drawing } = loaded;
  const { state } = order.request.pipeline;
  const { time, cycle = state } = momentOf(loaded, picture.annotation);
  const names = axisNames(picture, drawing.dimension);
  const axes = [...'xyz'].flatMap((axis, i) => [
    [`${axis}label`, names[i]?.label ?? ''],
    [`${axis}units`, names[i]?.units ?? ''],
  ]);
  return {
    time: time ?? cycle,
    cycle,
    index: state,
    numstates: source.info.timeSteps,
    varname: plot.variable,
    varunits: drawing.summary?.units ?? '',
    meshname: meshOf(loaded)?.name ?? '',
    spatialdim: drawing.dimension,
    filename: fileNameOf(source.path, 'File', []),
    fulldbname: source.path,
    ...Object.fromEntries(axes),
  };
}

/** Replaces VisIt's `$name` and `$name%format$`. */
export function expandMacros(text: string, facts: Facts, timeFormat = '%g'): string {
  const macro = new RegExp(`\\$(${Object.keys(facts).join('|')})(?:(%[^%$][^$]*)\\$?)?`, 'g');
  return text.replace(macro, (_all, name: string, format?: string) => {
    const value = facts[name];
    if (typeof value === 'number') return printf(format ?? (name === 'time' ? timeFormat : '%d'), value);
    const [, most, rest = ''] = /^%[-\d]*(?:\.(\d+))?\w(.*)$/s.exec(format ?? '') ?? [];
    return value.slice(0, most ? Number(most) : undefined) + rest;
  });
}

export const textIn = (picture: Picture, text: string, timeFormat?: string): string =>
  expandMacros(text, factsOf(picture), timeFormat);
