import { expandTable } from '../../../shared/color/expand.ts';
import { findColorTable } from '../../../shared/color/tables.ts';
import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { Vector } from '../../../shared/definitions/plots/vector.ts';
import { scaled, tripleAt } from '../../../shared/vectors.ts';
import { mergeMeshes } from '../geometry/merge.ts';
import { type Glyphs, type Mesh, partsOf, valueAt } from '../geometry/parts.ts';
import { ellipsoid, frustum, type Placement, segments, stamp } from '../geometry/shapes.ts';
import { actualRange, originalBounds, originalRange, referenceLength, scalingOf } from './color-scale.ts';
import { type Layer, type LayerContext, type Material, PLAIN, titleOf } from './layer.ts';

type Settings = AttributesOf<typeof Vector.fields>;

export function vectorLayer(a: Settings, context: LayerContext): Layer {
  const { drawing, tables, memo } = context;
  const material: Material = { ...PLAIN, color: a.vectorColor, lineWidth: a.lineWidth + 1 };
  if (a.colorByMagnitude) {
    const table = expandTable(findColorTable(a.colorTableName, tables), a.invertColorTable);
    material.scale = { ...scalingOf(drawing, a), table: table.map((byte, i) => (i % 4 === 3 ? 255 : byte)) };
  }
  const longest = a.autoScale && a.scaleByMagnitude ? originalRange(drawing)?.[1] || 1 : 1;
  const factor = (a.scale * (a.autoScale ? 0.2 * referenceLength(originalBounds(drawing)) : 1)) / longest;
  const form = [a.glyphType, a.headOn, a.headSize, a.lineStem, a.stemWidth, a.vectorOrigin, a.geometryQuality];
  const parts = partsOf(drawing, 'glyphs');
  const meshes = memo.get(drawing, [factor, a.scaleByMagnitude, form], () =>
    parts.length === 0
      ? []
      : templatesOf(a).map((template) =>
          mergeMeshes(
            parts.map((glyphs) =>
              stamp(template, placementsOf(glyphs, factor, a), glyphs.origin, { color: glyphs.magnitudes }),
            ),
          ),
        ),
  );
  const { scale } = material;
  const dataRange = actualRange(drawing);
  return {
    items: meshes.map((mesh) => ({ mesh, material })),
    legend: a.useLegend && scale && dataRange ? { title: `|${titleOf(context)}|`, scale, dataRange } : undefined,
  };
}

function placementsOf({ positions, vectors, magnitudes }: Glyphs, factor: number, a: Settings): Placement[] {
  const placements: Placement[] = [];
  for (let source = 0; source < magnitudes.values.length; source++) {
    const magnitude = valueAt(magnitudes, source);
    if (magnitude === 0 || !Number.isFinite(magnitude)) continue;
    const along = scaled(tripleAt(vectors, source), Math.sign(factor));
    const size = Math.abs(factor) * (a.scaleByMagnitude ? magnitude : 1);
    placements.push({ source, at: tripleAt(positions, source), along, size });
  }
  return placements;
}

/** The parts of a glyph of length 1 along z, with its anchor at zero. */
function templatesOf(a: Settings): Mesh[] {
  const sides = a.geometryQuality === 'High' ? 24 : 10;
  const tail = { Tail: 0, Middle: -0.5, Head: -1 }[a.vectorOrigin];
  if (a.glyphType === 'Ellipsoid') return [ellipsoid(0.15, tail, tail + 1, sides)];
  const head = a.headOn ? Math.min(a.headSize, 1) : 0;
  const neck = tail + 1 - head;
  const radius = a.stemWidth / 2;
  const stem =
    a.lineStem === 'Line' ? segments([0, 0, tail], [0, 0, neck]) : frustum(radius, radius, tail, neck, sides);
  return head > 0 ? [stem, frustum(head * 0.36, 0, neck, tail + 1, sides)] : [stem];
}
