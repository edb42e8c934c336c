import { expandTable, TABLE_SIZE } from '../../../shared/color/expand.ts';
import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { Volume } from '../../../shared/definitions/plots/volume.ts';
import { clamp } from '../../../shared/numbers.ts';
import { type Drawing, partsOf } from '../geometry/parts.ts';
import { actualRange, type Scaling, scalingOf } from './color-scale.ts';
import { type Layer, type LayerContext, titleOf } from './layer.ts';

export type VolumeSettings = AttributesOf<typeof Volume.fields>;
export type Gaussian = VolumeSettings['opacityControlPoints']['controlPoints'][number];

export function volumeLayer(a: VolumeSettings, context: LayerContext): Layer {
  const { drawing } = context;
  const table = expandTable(a.colorControlPoints);
  opacityCurve(a).forEach((byte, i) => {
    table[i * 4 + 3] = Math.round(byte * a.opacityAttenuation);
  });
  const scale = { ...volumeScaling(a, drawing), table };
  // VisIt's ray caster counts in tenths of the ray, and its other renderers in something nearer a zone.
  const density = a.rendererType === 'Composite' ? 10 : 50;
  const lighting = a.lightingFlag ? a.materialProperties : undefined;
  const dataRange = actualRange(drawing);
  return {
    clouds: partsOf(drawing, 'volume').map((grid) => ({
      grid,
      scale,
      density,
      lighting,
      samplesPerRay: a.samplesPerRay,
    })),
    legend: a.legendFlag && dataRange ? { title: titleOf(context), scale, dataRange } : undefined,
  };
}

const volumeScaling = (a: VolumeSettings, drawing: Drawing): Scaling =>
  scalingOf(drawing, {
    ...a,
    minFlag: a.useColorVarMin,
    min: a.colorVarMin,
    maxFlag: a.useColorVarMax,
    max: a.colorVarMax,
  });

/** 256 bytes, before attenuation. */
export function opacityCurve(a: VolumeSettings): number[] {
  if (a.opacityMode === 'FreeformMode') return a.freeformOpacity;
  if (a.opacityMode === 'ColorTableMode') return [...expandTable(a.colorControlPoints)].filter((_, i) => i % 4 === 3);
  return Array.from({ length: TABLE_SIZE }, (_, i) => {
    const heights = a.opacityControlPoints.controlPoints.map((point) => gaussianAt(point, i / (TABLE_SIZE - 1)));
    return Math.round(255 * clamp(Math.max(0, ...heights), 0, 1));
  });
}

function gaussianAt({ x, height, width, xBias, yBias }: Gaussian, t: number): number {
  if (Math.abs(t - x) > width) return 0;
  const fromPeak = t - x - xBias;
  const u = fromPeak === 0 ? 0 : fromPeak / (fromPeak > 0 ? width - xBias : width + xBias);
  const parabola = 1 - u * u;
  const shape = yBias < 1 ? Math.exp(-4 * u * u) * (1 - yBias) + parabola * yBias : parabola * (2 - yBias) + yBias - 1;
  return height * shape;
}
