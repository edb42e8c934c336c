import './view.css';
import { useComputedColorScheme } from '@mantine/core';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { currentScene, useScene } from '../state/scene.ts';
import { useSelection } from '../state/selection.ts';
import { ChartButtons } from './ChartButtons.tsx';
import { listenForGestures } from './camera/gestures.ts';
import { openViews } from './open-views.ts';
import { useViewStatuses } from './plot-status.ts';
import { type ToolOptions, ViewTools } from './tools/view-tools.ts';
import { useCanvasSize } from './use-canvas-size.ts';
import { ViewController } from './view-controller.ts';

/** One view of the scene. It fills its parent. */
export function ViewPane({ viewId, ...options }: { viewId: string } & ToolOptions): ReactElement {
  const pane = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const overlay = useRef<HTMLCanvasElement>(null);
  const [open, setOpen] = useState<{ controller: ViewController; tools: ViewTools }>();
  const { size, pixelRatio } = useCanvasSize(pane);
  const theme = useComputedColorScheme('light', { getInitialValueInEffect: false });
  const status = useViewStatuses((views) => views[viewId]);
  const scales = useScene(({ scene }) => scene.views.find(({ id }) => id === viewId)?.viewCurve);

  useEffect(() => {
    const view = currentScene().views.find(({ id }) => id === viewId);
    if (!view || !canvas.current || !overlay.current) return;
    const controller = new ViewController(view, canvas.current);
    const tools = new ViewTools(controller, overlay.current);
    const closed = new AbortController();
    controller.onPaint = () => tools.paint();
    const unsubscribe = useSelection.subscribe(() => tools.paint());
    listenForGestures(overlay.current, tools, closed.signal);
    openViews.set(viewId, controller);
    setOpen({ controller, tools });
    return () => {
      closed.abort();
      unsubscribe();
      openViews.delete(viewId);
      controller.dispose();
    };
  }, [viewId]);
  useEffect(() => open?.controller.present(theme, size, pixelRatio), [open, theme, size, pixelRatio]);
  useEffect(() => open?.tools.configure(options));

  return (
    <div
      ref={pane}
      className="view-pane"
      data-testid="view"
      data-tool={options.tool}
      data-settled={status?.settled ?? false}
    >
      <canvas ref={canvas} data-testid="picture" />
      <canvas
        ref={overlay}
        tabIndex={0}
        aria-label="View. Arrow keys turn or move it, plus and minus zoom, 0 resets."
      />
      <div className="view-corner">
        {open && status?.dimension === 1 && (
          <ChartButtons
            scales={scales ?? {}}
            onScales={(viewCurve) => open.controller.setCamera({ viewCurve })}
            series={() => open.controller.picture?.layers.flatMap(({ series = [] }) => series) ?? []}
          />
        )}
        {status?.notices.map((notice) => (
          <div key={notice} className="view-notice">
            {notice}
          </div>
        ))}
      </div>
      {status?.failure && (
        <div className="view-failure">
          <FailureAlert failure={status.failure} />
        </div>
      )}
    </div>
  );
}
