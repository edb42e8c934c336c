import { unionOf } from '../../../shared/bounds.ts';
import { LEVELS } from '../../../shared/color/default-tables.ts';
import { separateColors } from '../../../shared/color/expand.ts';
import { findColorTable } from '../../../shared/color/tables.ts';
import { type AttributesOf, defaultsOf } from '../../../shared/definitions/fields.ts';
import { pointFields } from '../../../shared/definitions/plots/common-fields.ts';
import type { Contour } from '../../../shared/definitions/plots/contour.ts';
import type { FilledBoundary } from '../../../shared/definitions/plots/sets.ts';
import type { Rgba } from '../../../shared/values.ts';
import { edgesOf } from '../geometry/lines.ts';
import { partsOf } from '../geometry/parts.ts';
import { type Layer, type LayerContext, type Material, PLAIN, titleOf } from './layer.ts';
import { itemOf } from './points.ts';

type Filled = AttributesOf<typeof FilledBoundary.fields>;
export type SetSettings = Pick<Filled, keyof Filled & keyof typeof Contour.fields> & Partial<Filled>;

/** The last category of a FilledBoundary plot that leaves mixed zones whole. */
const MIXED = 'mixed';

/** Contour, FilledBoundary and Subset: each value is the index of a set with a colour of its own. */
export function setsLayer(a: SetSettings, context: LayerContext): Layer {
  const { drawing, memo } = context;
  const meshes = partsOf(drawing, 'mesh');
  const names = drawing.summary?.categories ?? [];
  const highest = unionOf(meshes.map((mesh) => mesh.channels.color?.range))?.[1] ?? 0;
  const colors = colorsOf(a, Math.max(names.length, Math.round(highest) + 1), context);
  if (a.cleanZonesOnly && a.mixedColor && names.at(-1) === MIXED) colors[names.length - 1] = a.mixedColor;
  const material: Material = {
    ...PLAIN,
    scale: { range: [-0.5, colors.length - 0.5], log: false, skew: 1, table: Uint8Array.from(colors.flat()) },
    color: colors[0],
    opacity: a.opacity ?? 1,
    lineWidth: a.lineWidth + 1,
  };
  const points = { ...defaultsOf(pointFields), ...a };
  const items = meshes.map((mesh) => {
    const outlined = a.wireframe && mesh.primitive === 'triangles';
    return itemOf(
      outlined ? memo.get(mesh, ['outlines'], () => edgesOf(mesh, 'outlines')) : mesh,
      material,
      points,
      context,
    );
  });
  const entries = names.map((name, i) => ({ name, color: colors[i] }));
  return { items, legend: a.legendFlag && entries.length > 0 ? { title: titleOf(context), entries } : undefined };
}

function colorsOf(a: SetSettings, count: number, { tables }: LayerContext): Rgba[] {
  if (a.colorType === 'ColorByColorTable') {
    return separateColors(findColorTable(a.colorTableName, tables, 'discrete'), count, a.invertColorTable);
  }
  return a.colorType === 'ColorBySingleColor'
    ? new Array(count).fill(a.singleColor)
    : listedColors(a.multiColor, count);
}

export function listedColors({ colors }: SetSettings['multiColor'], count: number): Rgba[] {
  return separateColors(LEVELS, count).map((standard, i) => (colors[i]?.color as Rgba) ?? standard);
}
