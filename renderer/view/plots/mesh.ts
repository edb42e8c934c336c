import { LEVELS } from '../../../shared/color/default-tables.ts';
import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { Mesh } from '../../../shared/definitions/plots/mesh.ts';
import type { Rgba } from '../../../shared/values.ts';
import { partsOf } from '../geometry/parts.ts';
import { type Layer, type LayerContext, PLAIN } from './layer.ts';
import { itemOf } from './points.ts';

/** Still one pixel on a dense screen, where a full layout pixel would hide the zones of a fine mesh. */
const HAIRLINE = 0.6;

const arbitraryColor = (n: number): Rgba => LEVELS.controlPoints[n % LEVELS.controlPoints.length].colors as Rgba;

export function meshLayer(a: AttributesOf<typeof Mesh.fields>, context: LayerContext): Layer {
  const { drawing, palette, index, hasSurfaces } = context;
  const color = { Foreground: palette.foreground, MeshCustom: a.meshColor, MeshRandom: arbitraryColor(index) }[
    a.meshColorSource
  ];
  const fill = { Background: palette.background, OpaqueCustom: a.opaqueColor, OpaqueRandom: arbitraryColor(index + 9) }[
    a.opaqueColorSource
  ];
  const opaque = a.opaqueMode === 'Auto' ? !a.showInternal && !hasSurfaces : a.opaqueMode === 'On';
  const edges = { ...PLAIN, color, opacity: a.opacity, lineWidth: a.lineWidth > 0 ? a.lineWidth + 1 : HAIRLINE };
  const faces = { ...PLAIN, color: fill, opacity: a.opacity, lit: a.opaqueColorSource !== 'Background' };
  const items = partsOf(drawing, 'mesh')
    .filter((mesh) => opaque || !mesh.backdrop)
    .map((mesh) => itemOf(mesh, mesh.backdrop ? faces : edges, a, context));
  return { items };
}
