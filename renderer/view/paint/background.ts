import { cssColor } from '../../../shared/color/expand.ts';
import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { Size } from '../math.ts';
import type { Pen } from './pen.ts';

const MOST_COPIES = 100;

export function paintBackground(
  { context, palette, pixelRatio }: Pen,
  annotation: AnnotationAttributes,
  { width, height }: Size,
  image?: ImageBitmap,
): void {
  context.fillStyle = cssColor(palette.background.slice(0, 3));
  if (annotation.backgroundMode === 'Gradient') {
    const [x, y] = [width / 2, height / 2];
    const gradient = {
      TopToBottom: () => context.createLinearGradient(0, 0, 0, height),
      BottomToTop: () => context.createLinearGradient(0, height, 0, 0),
      LeftToRight: () => context.createLinearGradient(0, 0, width, 0),
      RightToLeft: () => context.createLinearGradient(width, 0, 0, 0),
      Radial: () => context.createRadialGradient(x, y, 0, x, y, Math.hypot(x, y)),
    }[annotation.gradientBackgroundStyle]();
    gradient.addColorStop(0, cssColor(annotation.gradientColor1.slice(0, 3)));
    gradient.addColorStop(1, cssColor(annotation.gradientColor2.slice(0, 3)));
    context.fillStyle = gradient;
  }
  context.fillRect(0, 0, width + 1, height + 1);
  if (!image || annotation.backgroundMode !== 'Image') return;
  const [across, down] = [annotation.imageRepeatX, annotation.imageRepeatY].map((copies) =>
    clamp(copies, 1, MOST_COPIES),
  );
  const edge = (side: number, share: number): number => Math.round(side * share * pixelRatio) / pixelRatio;
  for (let i = 0; i < across; i++) {
    for (let k = 0; k < down; k++) {
      const [x, y] = [edge(width, i / across), edge(height, k / down)];
      context.drawImage(image, x, y, edge(width, (i + 1) / across) - x, edge(height, (k + 1) / down) - y);
    }
  }
}
