import { unionOf } from '../../../shared/bounds.ts';
import { expandTable, TABLE_SIZE } from '../../../shared/color/expand.ts';
import { findColorTable } from '../../../shared/color/tables.ts';
import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { Pseudocolor } from '../../../shared/definitions/plots/pseudocolor.ts';
import type { Range, Rgba } from '../../../shared/values.ts';
import { scaled, tripleAt } from '../../../shared/vectors.ts';
import { edgesOf, polylinesOf, tangentAt, tubesOf, verticesOf } from '../geometry/lines.ts';
import { type Mesh, partsOf, valueAt } from '../geometry/parts.ts';
import { ellipsoid, frustum, stamp } from '../geometry/shapes.ts';
import {
  actualBounds,
  actualRange,
  type ColorScale,
  limitedRange,
  positionOf,
  referenceLength,
  scalingOf,
} from './color-scale.ts';
import {
  type Item,
  type Layer,
  type LayerContext,
  type Material,
  MOST_BUILT_TRIANGLES,
  PLAIN,
  titleOf,
} from './layer.ts';
import { itemOf } from './points.ts';

type Settings = AttributesOf<typeof Pseudocolor.fields>;

export function pseudocolorLayer(a: Settings, context: LayerContext): Layer {
  const { drawing, memo } = context;
  const meshes = partsOf(drawing, 'mesh');
  const rangeOf = (role: string): Range | null => unionOf(meshes.map((mesh) => mesh.channels[role]?.range));
  const scale = colorScale(a, context);
  const material: Material = {
    ...PLAIN,
    scale,
    opacity: a.opacityType === 'FullyOpaque' || a.opacityType === 'ColorTable' ? 1 : a.opacity,
    lit: a.lightingFlag,
    lineWidth: a.lineWidth + 1,
  };
  if (a.opacityType === 'VariableRange') {
    const limits = {
      minFlag: a.opacityVarMinFlag,
      min: a.opacityVarMin,
      maxFlag: a.opacityVarMaxFlag,
      max: a.opacityVarMax,
    };
    material.opacityRange = limitedRange(rangeOf('opacity'), limits);
  }
  // Over its own faces, an edge or point in the faces' colour would not be seen.
  const overlay = ([red, green, blue]: Rgba): Material =>
    a.renderSurfaces ? { ...material, scale: undefined, color: [red, green, blue, 255] } : material;

  const items = meshes.flatMap((mesh): Item[] => {
    if (mesh.primitive === 'points') return [itemOf(mesh, material, a, context)];
    if (mesh.primitive === 'lines')
      return lineMeshes(mesh, a, rangeOf('radius'), context).map((one) => ({ mesh: one, material }));
    const forms: Item[] = a.renderSurfaces ? [{ mesh, material }] : [];
    if (a.renderWireframe) {
      forms.push({ mesh: memo.get(mesh, ['edges'], () => edgesOf(mesh, 'all')), material: overlay(a.wireframeColor) });
    }
    if (a.renderPoints)
      forms.push(
        itemOf(
          memo.get(mesh, ['points'], () => verticesOf(mesh)),
          overlay(a.pointColor),
          a,
          context,
        ),
      );
    return forms;
  });
  const dataRange = actualRange(drawing);
  return { items, legend: a.legendFlag && dataRange ? { title: titleOf(context), scale, dataRange } : undefined };
}

function colorScale(a: Settings, { drawing, tables }: LayerContext): ColorScale {
  const table = expandTable(findColorTable(a.colorTableName, tables), a.invertColorTable);
  if (a.opacityType !== 'ColorTable') {
    for (let i = 0; i < TABLE_SIZE; i++) table[i * 4 + 3] = a.opacityType === 'Ramp' ? i : 255;
  }
  return {
    ...scalingOf(drawing, a),
    table,
    below: a.useBelowMinColor ? a.belowMinColor : undefined,
    above: a.useAboveMaxColor ? a.aboveMaxColor : undefined,
  };
}

function lineMeshes(
  lines: Mesh,
  a: Settings,
  radiusRange: Range | null,
  { drawing, memo, simplify }: LayerContext,
): Mesh[] {
  const whole = referenceLength(actualBounds(drawing));
  const meshes = [lines];
  const ends = partsOf(drawing, 'mesh').reduce(
    (sum, mesh) => sum + (mesh.primitive === 'lines' ? mesh.indices.length : 0),
    0,
  );
  const tubeSides = Math.min(a.tubeResolution, Math.floor(MOST_BUILT_TRIANGLES / ends));
  if (a.lineType === 'Tube' && tubeSides < a.tubeResolution)
    simplify(tubeSides < 3 ? 'its tubes as lines' : `its tubes with ${tubeSides} sides`);
  if (a.lineType === 'Tube' && tubeSides >= 3) {
    const thinnest = a.tubeRadiusSizeType === 'Absolute' ? a.tubeRadiusAbsolute : a.tubeRadiusBBox * whole;
    const { radius } = lines.channels;
    const widening = (vertex: number): number =>
      radius && radiusRange ? positionOf({ range: radiusRange, log: false, skew: 1 }, valueAt(radius, vertex)) || 0 : 0;
    meshes[0] = memo.get(lines, ['tubes', thinnest, tubeSides, a.tubeRadiusVarRatio, radiusRange], () =>
      tubesOf(lines, (vertex) => thinnest * (1 + (a.tubeRadiusVarRatio - 1) * widening(vertex)), tubeSides),
    );
  }
  const size = a.endPointRadiusSizeType === 'Absolute' ? a.endPointRadiusAbsolute : a.endPointRadiusBBox * whole;
  for (const [style, head] of [
    [a.tailStyle, false],
    [a.headStyle, true],
  ] as const) {
    if (style === 'None') continue;
    const build = (): Mesh => {
      const sides = a.endPointResolution;
      const placements = polylinesOf(lines).map((run) => {
        const i = head ? run.length - 1 : 0;
        const along = scaled(tangentAt(lines.positions, run, i), head ? 1 : -1);
        return { source: run[i], at: tripleAt(lines.positions, run[i]), along, size };
      });
      const template = style === 'Spheres' ? ellipsoid(1, -1, 1, sides) : frustum(1, 0, 0, a.endPointRatio, sides);
      return stamp(template, placements, lines.origin, lines.channels);
    };
    meshes.push(memo.get(lines, [style, head, size, a.endPointResolution, a.endPointRatio], build));
  }
  return meshes;
}
