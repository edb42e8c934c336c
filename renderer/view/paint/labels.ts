import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import type { MeshInfo } from '../../../shared/protocol/catalog.ts';
import type { Loaded } from '../data/view-loader.ts';
import type { Size } from '../math.ts';
import type { Picture } from '../picture.ts';
import type { AxisName } from './axis.ts';
import { formatNumber } from './numbers.ts';
import type { Pen } from './pen.ts';

const MOST_FILES = 3;

interface Moment {
  time?: number;
  cycle?: number;
  step?: string;
}

/** Of the data that is drawn, whatever the slider has moved on to. */
export function momentOf(
  { source: { info }, order, drawing: { summary } }: Loaded,
  annotation: AnnotationAttributes,
): Moment {
  const { state } = order.request.pipeline;
  const time: number | undefined = summary?.time ?? info.times[state];
  return {
    time: time === undefined ? undefined : time * annotation.databaseInfoTimeScale + annotation.databaseInfoTimeOffset,
    cycle: summary?.cycle ?? info.cycles[state],
    step: info.timeSteps > 1 ? `step ${state}` : undefined,
  };
}

export function describeMoment(loaded: Loaded, annotation: AnnotationAttributes): string {
  const { time, cycle, step } = momentOf(loaded, annotation);
  const parts = [time !== undefined && `t = ${formatNumber(time, 6)}`, cycle !== undefined && `cycle ${cycle}`].filter(
    Boolean,
  );
  return parts.length > 0 ? parts.join(' · ') : (step ?? '');
}

/** The smart modes keep as much of a path as tells it from the others. */
export function fileNameOf(
  path: string,
  mode: AnnotationAttributes['databaseInfoExpansionMode'],
  all: string[],
): string {
  if (mode === 'Full') return path;
  const ending = (of: string, parts: number): string => of.split(/[/\\]/).slice(-parts).join('/');
  const isShared = (parts: number): boolean =>
    all.some((one) => one !== path && ending(one, parts) === ending(path, parts));
  let parts = mode.endsWith('Directory') ? 2 : 1;
  while (mode.startsWith('Smart') && parts < path.length && isShared(parts)) parts++;
  return ending(path, parts);
}

/** The files and their times, at the top left. Returns the y below them. */
export function paintSources(pen: Pen, { layers, annotation }: Picture, size: Size, backed: boolean): number {
  if (!annotation.databaseInfoFlag) return 0;
  const paths = layers.map(({ loaded }) => loaded.source.path);
  const described = layers.map(({ loaded }) => ({
    name: fileNameOf(loaded.source.path, annotation.databaseInfoExpansionMode, paths),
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

export function paintUser(pen: Pen, { userInfoFlag, userInfoFont, userName }: AnnotationAttributes, size: Size): void {
  if (userInfoFlag && userName)
    pen.text(`user: ${userName}`, [size.width - 12, size.height - 10], { font: userInfoFont, anchor: [1, 1] });
}

export function meshOf({ source: { info }, plot }: Loaded): MeshInfo | undefined {
  const meshName = info.variables.find(({ name }) => name === plot.variable)?.mesh ?? plot.variable;
  return info.meshes.find(({ name }) => name === meshName);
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
  const mesh = loaded && meshOf(loaded);
  const units = mesh?.spatialDimension === dimension ? mesh.axisUnits : undefined;
  return fallback.map((label, i) => ({ label: labels?.[i] ?? label, units: units?.[i] }));
}
