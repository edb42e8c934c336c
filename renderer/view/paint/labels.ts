import { cssColor } from '../../../shared/color/expand.ts';
import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import type { Loaded } from '../data/view-loader.ts';
import type { Size } from '../math.ts';
import type { Picture } from '../picture.ts';
import type { AxisName } from './axis.ts';
import { formatNumber } from './numbers.ts';
import type { Pen } from './pen.ts';

const MOST_FILES = 3;

interface Moment {
  time?: string;
  cycle?: number;
  step?: string;
}

/** Of the data that is drawn, whatever the slider has moved on to. */
function momentOf({ source: { info }, order, drawing: { summary } }: Loaded, annotation: AnnotationAttributes): Moment {
  const { state } = order.request.pipeline;
  const time: number | undefined = summary?.time ?? info.times[state];
  return {
    time:
      time === undefined
        ? undefined
        : formatNumber(time * annotation.databaseInfoTimeScale + annotation.databaseInfoTimeOffset, 6),
    cycle: summary?.cycle ?? info.cycles[state],
    step: info.timeSteps > 1 ? `step ${state}` : undefined,
  };
}

export function describeMoment(loaded: Loaded, annotation: AnnotationAttributes): string {
  const { time, cycle, step } = momentOf(loaded, annotation);
  const parts = [time !== undefined && `t = ${time}`, cycle !== undefined && `cycle ${cycle}`].filter(Boolean);
  return parts.length > 0 ? parts.join(' · ') : (step ?? '');
}

function fileName({ source: { path } }: Loaded, mode: AnnotationAttributes['databaseInfoExpansionMode']): string {
  return mode === 'Full'
    ? path
    : path
        .split(/[/\\]/)
        .slice(mode === 'Directory' ? -2 : -1)
        .join('/');
}

/** The files and their times, at the top left. Returns the y below them. */
export function paintSources(pen: Pen, { layers, annotation }: Picture, size: Size, backed: boolean): number {
  if (!annotation.databaseInfoFlag) return 0;
  const described = layers.map(({ loaded }) => ({
    name: fileName(loaded, annotation.databaseInfoExpansionMode),
    moment: annotation.timeInfoFlag ? describeMoment(loaded, annotation) : '',
  }));
  const font = annotation.databaseInfoFont;
  const joined = (all: string[]): string => {
    const distinct = [...new Set(all.filter(Boolean))];
    return distinct.slice(0, MOST_FILES).join(',  ') + (distinct.length > MOST_FILES ? ', …' : '');
  };
  const lines = [
    {
      text: joined(described.map(({ name }) => name)),
      style: { font, size: 13, weight: 600, maxWidth: size.width - 32 },
    },
    {
      text: joined(described.map(({ moment }) => moment)),
      style: { font, size: 12, opacity: 0.75, maxWidth: size.width - 32 },
    },
  ].filter(({ text }) => text);
  const step = 18 * font.scale;
  const width = Math.max(0, ...lines.map(({ text, style }) => pen.measure(text, style)[0]));
  if (backed && lines.length > 0) pen.backing({ x: 9, y: 8, width: width + 14, height: lines.length * step + 6 });
  lines.forEach(({ text, style }, i) => {
    pen.text(text, [16, 14 + i * step], style);
  });
  return 14 + lines.length * step;
}

export function paintTexts(pen: Pen, { layers, annotation }: Picture, { width, height }: Size): void {
  const moments = layers.map(({ loaded }) => momentOf(loaded, annotation));
  const { time = '', cycle = '' } = moments.find(({ step }) => step) ?? moments[0] ?? {};
  for (const { text, position, ...look } of annotation.texts) {
    const font = {
      font: look.fontFamily,
      scale: 1,
      bold: look.fontBold,
      italic: look.fontItalic,
      color: look.textColor,
      useForegroundColor: look.useForegroundForTextColor,
    };
    const size = look.height * height;
    const lines = text.replaceAll('$time', time).replaceAll('$cycle', String(cycle)).split('\n').reverse();
    lines.forEach((line, i) => {
      pen.text(line, [position[0] * width, (1 - position[1]) * height - i * size * 1.25], {
        font,
        size,
        anchor: [0, 1],
      });
    });
  }
}

export function axisNames({ layers }: Picture, dimension: number): AxisName[] {
  const loaded = layers.find((layer) => layer.loaded.drawing.dimension === dimension)?.loaded;
  const labels = loaded?.drawing.summary?.axisLabels;
  const fallback =
    loaded?.plot.type === 'Histogram'
      ? [loaded.order.request.pipeline.variable, '']
      : dimension === 1
        ? ['', '']
        : ['X', 'Y', 'Z'];
  const { meshes = [], variables = [] } = loaded?.source.info ?? {};
  const meshName = variables.find(({ name }) => name === loaded?.plot.variable)?.mesh ?? loaded?.plot.variable;
  const mesh = meshes.find(({ name }) => name === meshName);
  const units = mesh?.spatialDimension === dimension ? mesh.axisUnits : undefined;
  return fallback.map((label, i) => ({ label: labels?.[i] ?? label, units: units?.[i] }));
}

export function paintBackground(
  { context, palette }: Pen,
  annotation: AnnotationAttributes,
  { width, height }: Size,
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
}
