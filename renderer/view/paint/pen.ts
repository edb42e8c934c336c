import { cssColor } from '../../../shared/color/expand.ts';
import type { FontAttributes } from '../../../shared/definitions/views/annotation.ts';
import type { Rect, Vec2 } from '../math.ts';
import type { Palette } from '../plots/layer.ts';

const FAMILIES = {
  Arial: '"Inter Variable", Arial, sans-serif',
  Courier: '"Courier New", Courier, monospace',
  Times: '"Times New Roman", Times, serif',
};

/** A canvas does not wait for a font, so the first picture has to. */
export const loadFonts = (): Promise<unknown> => document.fonts.load(`12px ${FAMILIES.Arial}`, 'a−αł').catch(() => {});

export interface TextStyle {
  size?: number;
  weight?: number;
  /** A CSS colour; the foreground if absent. */
  color?: string;
  opacity?: number;
  /** The point of the text's box that is placed: 0,0 is its top left and 1,1 its bottom right. */
  anchor?: Vec2;
  upright?: boolean;
  /** Longer text is cut short. */
  maxWidth?: number;
  font?: FontAttributes;
}

/** Draws annotations in layout pixels. */
export class Pen {
  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly palette: Palette,
    /** Canvas pixels to a layout pixel. */
    readonly pixelRatio: number,
  ) {}

  ink(opacity = 1): string {
    return cssColor(this.palette.foreground, opacity);
  }

  measure(text: string, { size = 11.5, weight = 400, font }: TextStyle = {}): Vec2 {
    const height = size * (font?.scale ?? 1);
    this.context.font = `${font?.italic ? 'italic ' : ''}${font?.bold ? 700 : weight} ${height}px ${FAMILIES[font?.font ?? 'Arial']}`;
    // Kerning tucks a decimal point under a 1, where it is missed.
    this.context.fontKerning = 'none';
    return [this.context.measureText(text).width, height];
  }

  text(whole: string, [x, y]: Vec2, style: TextStyle = {}): void {
    const { context } = this;
    const { anchor = [0, 0], font, maxWidth = Infinity } = style;
    let text = whole;
    for (let kept = Math.min(whole.length, 200); kept > 1 && this.measure(text, style)[0] > maxWidth; kept--) {
      text = `${whole.slice(0, kept - 1)}…`;
    }
    const [width, height] = this.measure(text, style);
    context.fillStyle =
      font?.useForegroundColor === false ? cssColor(font.color) : (style.color ?? this.ink(style.opacity));
    context.save();
    context.translate(x, y);
    if (style.upright) context.rotate(-Math.PI / 2);
    context.fillText(text, -anchor[0] * width, (0.86 - anchor[1]) * height);
    context.restore();
  }

  line(points: Vec2[], color: string, width = 1): void {
    const { context } = this;
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    context.strokeStyle = color;
    context.lineWidth = width;
    context.stroke();
  }

  /** A level or upright line, moved onto whole canvas pixels so that it is sharp. */
  rule(points: Vec2[], color: string, width = 1): void {
    const pixels = Math.max(1, Math.round(width * this.pixelRatio));
    const snap = (place: number): number =>
      (Math.round(place * this.pixelRatio - pixels / 2) + pixels / 2) / this.pixelRatio;
    this.context.lineCap = 'square';
    this.line(
      points.map(([x, y]) => [snap(x), snap(y)]),
      color,
      pixels / this.pixelRatio,
    );
    this.context.lineCap = 'butt';
  }

  outline({ x, y, width, height }: Rect, color: string, lineWidth = 1): void {
    this.rule(
      [
        [x, y],
        [x + width, y],
        [x + width, y + height],
        [x, y + height],
        [x, y],
      ],
      color,
      lineWidth,
    );
  }

  /** Keeps text legible over whatever has been moved behind it. */
  backing({ x, y, width, height }: Rect, opacity = 0.9): void {
    this.context.fillStyle = cssColor(this.palette.background, opacity);
    this.context.beginPath();
    this.context.roundRect(x, y, width, height, 5);
    this.context.fill();
  }

  clipped({ x, y, width, height }: Rect, draw: () => void): void {
    this.context.save();
    try {
      this.context.beginPath();
      this.context.rect(x, y, width, height);
      this.context.clip();
      draw();
    } finally {
      this.context.restore();
    }
  }
}
