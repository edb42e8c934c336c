import { CURVE_MEASURES } from '../../../shared/curve-measures.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { printf } from '../../../shared/printf.ts';
import type { QueryResult } from '../../../shared/protocol/engine.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { curvesOf } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';

/** A histogram has one more x than y, and is a flight of steps. */
async function pointsOf(session: Session, plot: PlotNode): Promise<number[]> {
  return (await curvesOf(session, plot)).flatMap(({ x, y }) =>
    Array.from(y).flatMap((value, i) => (x.length > y.length ? [x[i], value, x[i + 1], value] : [x[i], value])),
  );
}

/** The queries that an engine cannot answer from one pipeline: of a histogram, or between two curves. */
export async function queryOfDrawnCurves(session: Session, name: string): Promise<QueryResult | undefined> {
  const measure = Object.hasOwn(CURVE_MEASURES, name) ? CURVE_MEASURES[name] : undefined;
  const plots = session.activePlots.filter(({ id }) => !session.undrawn.has(id));
  if (!measure || (measure.curves === 1 && plots[0]?.type !== 'Histogram')) return undefined;
  const used = plots.filter(({ type }) => type === 'Curve' || type === 'Histogram').slice(0, measure.curves);
  if (used.length < measure.curves) throw new FarglassError(`${name} needs two Curve plots that are active and drawn.`);
  const curves: number[][] = [];
  for (const plot of used) curves.push(await pointsOf(session, plot));
  const value = measure.of(...curves);
  return { value, text: `${measure.words} ${printf(session.queries.floatFormat, value)}.`, details: { [name]: value } };
}
