import './view.css';
import { useComputedColorScheme } from '@mantine/core';
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { cycleColor } from '../../shared/color/tables.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { ChartButtons } from './ChartButtons.tsx';
import { type Framing, moved } from './camera/framing.ts';
import { listenForGestures } from './camera/gestures.ts';
import { chartPlane, chartView } from './camera/planar.ts';
import type { Vec2 } from './math.ts';
import { paintBackground } from './paint/background.ts';
import { paintChart } from './paint/chart.ts';
import { penFor } from './paint/paint.ts';
import { paintReadout } from './paint/readout.ts';
import { annotationOf, paletteOf } from './picture.ts';
import type { Series } from './plots/layer.ts';
import { useCanvasSize } from './use-canvas-size.ts';

interface Props {
  curves: Pick<Series, 'name' | 'x' | 'y'>[];
  xLabel?: string;
  yLabel?: string;
}

const ANNOTATION = annotationOf({});
const MOST_MARKED = 60;

/** A chart of curves that are not plots, such as a query over time. It fills its parent. */
export function CurveChart({ curves, xLabel = '', yLabel = '' }: Props): ReactElement {
  const pane = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const framing = useRef<Framing>(undefined);
  const { size, pixelRatio } = useCanvasSize(pane);
  const theme = useComputedColorScheme('light', { getInitialValueInEffect: false });
  const [camera, setCamera] = useState<Attributes>({});
  const [pointer, setPointer] = useState<Vec2>();
  const series = useMemo(
    () =>
      curves.map((curve, i): Series => {
        const marks = curve.y.length <= MOST_MARKED ? ({ symbol: 'Point', size: 5, stride: 1 } as const) : undefined;
        return { ...curve, marks, color: cycleColor(i), lineWidth: 2, inLegend: curves.length > 1 || !yLabel };
      }),
    [curves, yLabel],
  );

  useEffect(() => {
    if (!canvas.current || size.width === 0) return;
    const area = {
      x: 74,
      y: 36,
      width: Math.max(20, size.width - 94),
      height: Math.max(20, size.height - 36 - (xLabel ? 46 : 28)),
    };
    const view = chartView(series, camera);
    const plane = chartPlane(view, size, area);
    framing.current = { dimension: 1, size, area, view, plane };
    const pen = penFor(canvas.current, paletteOf({}, theme), size, pixelRatio);
    paintBackground(pen, ANNOTATION, size);
    paintChart(pen, plane, series, ANNOTATION, [{ label: xLabel }, { label: yLabel }]);
    if (pointer) paintReadout(pen, plane, series, pointer);
  }, [series, camera, pointer, size, pixelRatio, theme, xLabel, yLabel]);

  useEffect(() => {
    const closed = new AbortController();
    const resetCamera = (): void => setCamera(({ domainCoords: _x, rangeCoords: _y, ...scales }) => scales);
    listenForGestures(
      canvas.current as HTMLCanvasElement,
      {
        get framing() {
          return framing.current;
        },
        move: (move) => setCamera((before) => (framing.current && moved(framing.current, move).viewCurve) ?? before),
        resetCamera,
        doubleClick: resetCamera,
        hover: setPointer,
      },
      closed.signal,
    );
    return () => closed.abort();
  }, []);

  return (
    <div ref={pane} className="view-pane" data-testid="chart">
      <canvas ref={canvas} tabIndex={0} aria-label={`Chart of ${curves.map(({ name }) => name).join(', ')}`} />
      <div className="view-corner">
        <ChartButtons scales={camera} onScales={setCamera} series={() => series} />
      </div>
    </div>
  );
}
