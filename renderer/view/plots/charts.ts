import { cycleColor } from '../../../shared/color/tables.ts';
import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { Curve } from '../../../shared/definitions/plots/curve.ts';
import type { Histogram } from '../../../shared/definitions/plots/histogram.ts';
import { partsOf } from '../geometry/parts.ts';
import { type Layer, type LayerContext, type Series, titleOf } from './layer.ts';

type CurveSettings = AttributesOf<typeof Curve.fields>;

export function curveLayer(a: CurveSettings, context: LayerContext): Layer {
  const to = a.fillMode === 'Solid' ? a.fillColor1 : a.fillColor2;
  const series = partsOf(context.drawing, 'curve').map(
    ({ x, y }, i): Series => ({
      ...(a.polarToCartesian ? fromPolar(x, y, a) : { x, y }),
      name: a.designator || titleOf(context),
      color: a.curveColorSource === 'Custom' ? a.curveColor : cycleColor(context.index),
      lineWidth: a.showLines ? a.lineWidth + 1 : 0,
      marks:
        a.showPoints || y.length === 1 ? { symbol: a.symbol, size: a.pointSize, stride: a.pointStride } : undefined,
      fill:
        a.fillMode === 'NoFill' ? undefined : { from: a.fillColor1, to, vertical: a.fillMode === 'VerticalGradient' },
      inLegend: a.showLegend && i === 0,
    }),
  );
  return { series };
}

function fromPolar(first: Float64Array, second: Float64Array, a: CurveSettings): Pick<Series, 'x' | 'y'> {
  const [radii, angles] = a.polarCoordinateOrder === 'R_Theta' ? [first, second] : [second, first];
  const toRadians = a.angleUnits === 'Degrees' ? Math.PI / 180 : 1;
  return {
    x: radii.map((radius, i) => radius * Math.cos(angles[i] * toRadians)),
    y: radii.map((radius, i) => radius * Math.sin(angles[i] * toRadians)),
  };
}

export function histogramLayer(a: AttributesOf<typeof Histogram.fields>, context: LayerContext): Layer {
  const { color } = a;
  const style =
    a.outputType === 'Block'
      ? { lineWidth: 0, fill: { from: color, to: color, vertical: true } }
      : { lineWidth: a.lineWidth + 1 };
  const name = titleOf(context);
  return {
    series: partsOf(context.drawing, 'curve').map(({ x, y }) => ({ x, y, name, color, inLegend: true, ...style })),
  };
}
