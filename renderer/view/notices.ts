import type { PlotStatus } from './data/view-loader.ts';
import { describeMoment } from './paint/labels.ts';
import type { Picture } from './picture.ts';
import { quantityOf } from './plots/quantity.ts';

const count = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });

/** What the picture would otherwise pass off as the current, whole result. */
export function noticesOf({ layers, annotation, images }: Picture, statuses: Record<string, PlotStatus>): string[] {
  const notices = layers.flatMap(({ loaded }) => {
    const { plot, order, drawing, stale } = loaded;
    const name = `${plot.type} of ${quantityOf(order.request.pipeline)}`;
    const failed = statuses[plot.id]?.state === 'failed';
    if (stale) {
      const moment = describeMoment(loaded, annotation);
      return `${name} is an earlier result${moment && ` (${moment})`}`;
    }
    if (!drawing.summary) return failed ? `${name} is incomplete` : [];
    if (drawing.summary.reduced) return `${name} is reduced to ${count.format(drawing.summary.triangles)} triangles`;
    return drawing.parts.length === 0 ? `${name} is empty` : [];
  });
  const blank = layers.length === 0 && Object.values(statuses).some(({ state }) => state === 'failed');
  return blank
    ? ['Nothing is drawn. The plot list gives the cause']
    : [...new Set([...notices, ...layers.flatMap(({ simplified }) => simplified ?? []), ...images.problems])];
}
