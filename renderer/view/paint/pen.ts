import { cssColor } from '../../../shared/color/expand.ts';
import type { FontAttributes } from '../../../shared/definitions/views/annotation.ts';
import type { Lettering } from '../../../shared/definitions/views/lettering.ts';
import type { Rgba } from '../../../shared/values.ts';
import type { Rect, Vec2 } from '../math.ts';
import { isBright, type Palette } from '../plots/layer.ts';

export const USUAL_TEXT_SIZE = 11.5;

export const FONT_FAMILIES = {
  Arial: '"Inter Variable", Arial, sans-serif',
  Courier: '"Courier New", Courier, monospace',
  Times: '"Times New Roman", Times, serif',
};

/** A canvas does not wait for a font, so the first picture has to. */
export const loadFonts = (): Promise<unknown> =>
  document.fonts.load(`12px ${FONT_FAMILIES.Arial}`, 'a−αł').catch(() => {});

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
  shadow?: boolean;
  /** An edge in the background's colour, for text over the plots. */
  halo?: boolean;
}

export function letteringStyle(
  look: Partial<Lettering> & Pick<Lettering, 'textColor' | 'useForegroundForTextColor'>,
): TextStyle {
  const { fontFamily = 'Arial', fontBold = false, fontItalic = false, fontShadow, textColor: color } = look;
  const useForegroundColor = look.useForegroundForTextColor;
  return {
    font: { font: fontFamily, scale: 1, bold: fontBold, italic: fontItalic, color, useForegroundColor },
    shadow: fontShadow,
    opacity: color[3] / 255,
  };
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

  measure(text: string, { size = USUAL_TEXT_SIZE, weight = 400, font }: TextStyle = {}): Vec2 {
    const height = size * (font?.scale ?? 1);
    this.context.font = `${font?.italic ? 'italic ' : ''}${font?.bold ? 700 : weight} ${height}px ${FONT_FAMILIES[font?.font ?? 'Arial']}`;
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
    const own: Rgba | undefined = font?.useForegroundColor === false ? font.color : undefined;
    const [left, baseline] = [-anchor[0] * width, (0.86 - anchor[1]) * height];
    context.save();
    context.translate(x, y);
    if (style.upright) context.rotate(-Math.PI / 2);
    if (style.halo) {
      Object.assign(context, { strokeStyle: cssColor(this.palette.background, 0.85), lineWidth: 3, lineJoin: 'round' });
      context.strokeText(text, left, baseline);
    }
    if (style.shadow) {
      const offset = Math.max(1, height / 18);
      context.fillStyle = isBright(own ?? this.palette.foreground) ? '#000' : '#fff';
      context.fillText(text, left + offset, baseline + offset);
    }
    context.fillStyle = own ? cssColor(own) : (style.color ?? this.ink(style.opacity));
    context.fillText(text, left, baseline);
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
