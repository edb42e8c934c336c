import type { Attributes, AttributeValue } from '../../shared/definitions/fields.ts';
import { FarglassError, hasCode, toFailure } from '../../shared/errors.ts';
import type { QueryResult } from '../../shared/protocol/engine.ts';
import type { PlotNode } from '../../shared/scene/document.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';
import { type PlotRequest, requestFor } from '../../shared/scene/requests.ts';
import type { Vec3 } from '../../shared/values.ts';
import { count, formatNumber } from '../common/format.ts';
import { baseName } from '../common/paths.ts';
import { app } from '../connection.ts';
import { currentScene } from '../state/scene.ts';
import { addResult, type Curve, type Result } from './results.ts';

const LINEOUT_SAMPLES = 500;

interface Run {
  request: PlotRequest;
  signal: AbortSignal;
  update(changes: Partial<Result>): void;
}

function start(title: string, plot: PlotNode, work: (run: Run) => Promise<void>, allSteps = false): void {
  const scene = currentScene();
  const { path, info } = sourceOf(scene, plot.sourceId);
  const request = requestFor(scene, plot, allSteps ? Number.MAX_SAFE_INTEGER : undefined);
  const moment = request && !allSteps && info.timeSteps > 1 && `step ${request.pipeline.state}`;
  const controller = new AbortController();
  const update = addResult({
    title,
    subject: [plot.variable, baseName(path), moment].filter(Boolean).join(' · '),
    progress: { label: 'Asking the engine' },
    cancel: () => controller.abort(),
  });
  const done = request
    ? work({ request, signal: controller.signal, update })
    : Promise.reject(new FarglassError(`${baseName(path)} has no data yet at this time.`));
  done.catch((error) => update({ failure: toFailure(error) })).finally(() => update({ progress: undefined }));
}

function ask(
  { request: { host, pipeline }, signal, update }: Run,
  name: string,
  args: Attributes,
): Promise<QueryResult> {
  return app.call(
    'engine.query',
    { host, pipeline, name, args },
    { signal, onItem: (progress) => update({ progress }) },
  );
}

export function runQuery(plot: PlotNode, name: string, args: Attributes): void {
  start(name, plot, async (run) => {
    const { text, value } = await ask(run, name, args);
    run.update({ text, value });
  });
}

const numbersOf = (list: AttributeValue): number[] =>
  Array.from(list as (number | null)[], (value) => value ?? Number.NaN);

export function runLineout(plot: PlotNode, from: Vec3, to: Vec3): void {
  start('Lineout', plot, async (run) => {
    const { details } = await ask(run, 'Lineout', { start_point: from, end_point: to, num_samples: LINEOUT_SAMPLES });
    const point = (at: Vec3): string => `(${at.map((part) => formatNumber(part, 4)).join(', ')})`;
    const curve = { name: plot.variable, x: numbersOf(details.distance), y: numbersOf(details.values) };
    run.update({ chart: { xLabel: `Distance from ${point(from)} to ${point(to)}`, curves: [curve] } });
  });
}

/** The chart grows as the steps answer. A step that fails leaves a gap; losing the engine ends the run. */
export function runOverTime(plot: PlotNode, name: string, args: Attributes, labels: string[]): void {
  const { timeSteps, times, cycles } = sourceOf(currentScene(), plot.sourceId).info;
  const [xLabel, axis] = times.length > 0 ? ['Time', times] : cycles.length > 0 ? ['Cycle', cycles] : ['Step', []];
  const work = async ({ request, signal, update }: Run): Promise<void> => {
    let curves: Curve[] = labels.map((label) => ({ name: label, x: [], y: [] }));
    const failures: string[] = [];
    for (let state = 0; state < timeSteps; state++) {
      update({ progress: { label: `Step ${state + 1} of ${timeSteps}`, fraction: state / timeSteps } });
      const query = { host: request.host, pipeline: { ...request.pipeline, state }, name, args };
      const values = await app.call('engine.query', query, { signal }).then(
        ({ value }) => [value].flat(),
        (error): null[] => {
          if (hasCode(error, 'cancelled') || /^(job|engine|link)-/.test(toFailure(error).code ?? '')) throw error;
          failures.push(`Step ${state}: ${toFailure(error).message}`);
          return [];
        },
      );
      curves = curves.map((curve, index) => ({
        name: curve.name,
        x: [...curve.x, axis[state] ?? state],
        y: [...curve.y, values[index] ?? Number.NaN],
      }));
      if (failures.length <= state) update({ chart: { xLabel, curves } });
    }
    if (failures.length > 0) {
      throw new FarglassError(`${count(failures.length, 'step')} gave no value.`, { details: failures.join('\n') });
    }
  };
  start(`${name} over time`, plot, work, true);
}
