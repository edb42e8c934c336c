import type { Attributes, AttributesOf } from '../../../shared/definitions/fields.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { ImageSize, Panel } from '../../../shared/protocol/scripting.ts';
import type { SaveWindow } from '../../../shared/scripting/settings.ts';
import type { ScriptWindow } from './session.ts';

/* VisIt's two ways of putting several windows in one image. */

type Settings = AttributesOf<typeof SaveWindow.fields>;
type Placed = Pick<ScriptWindow, 'number' | 'viewId' | 'size'>;

export interface Sheet {
  size: ImageSize;
  panels: Panel[];
}

/** By the number of windows; 4 beyond these. */
const COLUMNS = [1, 1, 2, 3, 2, 3, 3, 4, 4, 3];

/** Square tiles that share the width, or the windows at their own sizes. */
export function tiledSheet(
  windows: Placed[],
  { width, screenCapture }: Pick<Settings, 'width' | 'screenCapture'>,
): Sheet {
  const columns = COLUMNS[windows.length] ?? 4;
  const side = Math.max(1, Math.floor(width / columns));
  const sizes = windows.map(({ size }) => (screenCapture ? size : { width: side, height: side }));
  const [across, down] = (['width', 'height'] as const).map((which) => Math.max(...sizes.map((size) => size[which])));
  return {
    size: { width: across * columns, height: down * Math.ceil(windows.length / columns) },
    panels: windows.map(({ viewId }, i) => ({
      ...sizes[i],
      viewId,
      x: (i % columns) * across + Math.floor((across - sizes[i].width) / 2),
      y: Math.floor(i / columns) * down + Math.floor((down - sizes[i].height) / 2),
      opacity: 1,
    })),
  };
}

/** Each window where `subWindowAtts` puts it, counted from the lower left. Layer 0 is on top. */
export function arrangedSheet(windows: Placed[], { width, height, subWindowAtts }: Settings): Sheet {
  const panels = windows
    .map(({ viewId, number }) => ({ viewId, own: (subWindowAtts as Record<string, Attributes>)[`win${number}`] }))
    .filter(({ own }) => own && !own.omitWindow)
    .sort((a, b) => Number(b.own.layer) - Number(a.own.layer))
    .map(({ viewId, own }): Panel => {
      const [[x, bottom], [across, down]] = [own.position, own.size] as number[][];
      return {
        viewId,
        x,
        y: height - bottom - down,
        width: across,
        height: down,
        opacity: 1 - Number(own.transparency),
      };
    });
  if (panels.length === 0) throw new FarglassError('Every window is empty or omitted, so there is nothing to save.');
  return { size: { width, height }, panels };
}
