import { plotDefinition } from '../../shared/definitions/registry.ts';
import type { DrawItem, DrawRequest } from '../../shared/protocol/engine.ts';
import type { DrawSummary } from '../../shared/protocol/geometry.ts';
import { seenThrough } from '../geometry/cull.ts';
import { Delivery } from '../geometry/delivery.ts';
import { PLOTS } from '../plots/all.ts';
import { evaluate, resolveStage, type Session } from './evaluate.ts';
import { boundsOf, rangeOf } from './extents.ts';
import type { PlotContext } from './types.ts';

/** Collective. The summary lacks its warnings, which the task gathers. */
export async function draw(
  request: DrawRequest,
  session: Session,
  emit: (item: DrawItem) => Promise<void>,
): Promise<DrawSummary> {
  const { team } = session;
  const { code: plot, attributes } = resolveStage(request.plot, plotDefinition(request.plot.type), PLOTS);
  const needs = plot.needs?.(attributes) ?? [];
  const cellsWhole = plot.whole !== undefined;
  const { dataset, context } = await evaluate(request.pipeline, needs, { ...session, cellsWhole }, { measure: true });
  const spatialDimension = plot.spatialDimension ?? dataset.spatialDimension;
  if (spatialDimension === 1 && !['Curve', 'Histogram'].includes(request.plot.type)) {
    context.warn(`This is a curve, which a ${request.plot.type} plot cannot show. Use a Curve plot.`);
  }
  if (team.index === 0) await emit({ kind: 'begin', spatialDimension });
  // No piece may overtake the item that begins the picture.
  const parts = await team.allReduce(dataset.parts.length, (a, b) => a + b);
  const share = dataset.parts.length > 0 ? dataset.parts.length / parts : 1 / team.size;
  const delivery = new Delivery(request, share, session, emit);
  const plotContext: PlotContext = {
    ...context,
    triangleBudget: request.triangleBudget,
    emit: (piece) =>
      delivery.add(request.within && piece.kind === 'geometry' ? seenThrough(piece, request.within) : piece),
    progress(label, done, total) {
      delivery.reached(Math.min(done + 1, total) / total);
      context.progress(label, done, total);
    },
  };
  const own = await plot.draw(dataset, attributes, plotContext);
  const delivered = await delivery.finish();
  const { original, step } = context;
  const before = dataset.redefined ? dataset : original;
  const isField =
    dataset.redefined || !step.meshes.some(({ name }) => name === original.variable) || dataset.spatialDimension === 1;
  return {
    spatialDimension,
    bounds: await boundsOf(dataset, session),
    originalBounds: await boundsOf(original, session),
    range: isField ? await rangeOf(dataset, dataset.variable, session) : null,
    originalRange: isField ? await rangeOf(before, before.variable, session) : null,
    axisLabels: dataset.axisLabels,
    units: dataset.redefined ? undefined : step.variables.find(({ name }) => name === dataset.variable)?.units,
    time: step.time,
    cycle: step.cycle,
    warnings: [],
    ...delivered,
    ...own,
  };
}
