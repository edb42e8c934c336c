import { cycleColor } from '../../shared/color/tables.ts';
import { type Attributes, type AttributeValue, defaultsOf } from '../../shared/definitions/fields.ts';
import { QUERIES, type QueryDefinition } from '../../shared/definitions/queries.ts';
import { findByName } from '../../shared/definitions/registry.ts';
import { FarglassError, hasCode, toFailure } from '../../shared/errors.ts';
import type { Mark, PlotNode } from '../../shared/scene/document.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';
import { addingMark, pickedPoint, unusedLetter } from '../../shared/scene/marks.ts';
import { type PlotRequest, requestFor, stepOf } from '../../shared/scene/requests.ts';
import { count } from '../../shared/text.ts';
import type { Vec3 } from '../../shared/values.ts';
import { formatNumber } from '../common/format.ts';
import { baseName } from '../common/paths.ts';
import type { TaskProgress } from '../common/use-task.ts';
import { app } from '../connection.ts';
import { currentScene, edit } from '../state/scene.ts';
import { addResult, type Result } from './results.ts';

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

const numbersOf = (list: AttributeValue): number[] =>
  Array.from(list as (number | null)[], (value) => value ?? Number.NaN);

function lineoutChart(plot: PlotNode, args: Attributes, details: Attributes): Result['chart'] {
  const [from, to] = [args.start_point, args.end_point].map((point) =>
    numbersOf(point)
      .map((part) => formatNumber(part, 4))
      .join(', '),
  );
  const curve = { name: plot.variable, x: numbersOf(details.distance), y: numbersOf(details.values) };
  return { xLabel: `Distance from (${from}) to (${to})`, curves: [curve] };
}

/** Whether a query can be followed from step to step of this plot. */
export const canRunOverTime = (plot: PlotNode, { overTime }: QueryDefinition): boolean =>
  !!overTime && sourceOf(currentScene(), plot.sourceId).info.timeSteps > 1;

/** The letters of picks that have not been answered yet. */
const promised = new Set<string>();

function leaveMark({ id }: PlotNode, mark: Mark): void {
  const plot = currentScene().plots.find((one) => one.id === id);
  if (plot) edit(addingMark(plot, mark));
}

/** Arguments that are not given take their defaults. */
export function runQuery(plot: PlotNode, name: string, given: Attributes = {}): void {
  const query = findByName(QUERIES, name, 'query');
  const label = unusedLetter(currentScene(), promised);
  const args: Attributes = {
    ...defaultsOf(query.fields),
    ...('pick_letter' in query.fields && { pick_letter: label }),
    ...given,
  };
  start(name, plot, async ({ request: { host, pipeline }, signal, update }) => {
    const onItem = (progress: TaskProgress): void => update({ progress });
    promised.add(label);
    const { text, value, details } = await app
      .call('engine.query', { host, pipeline, name, args }, { signal, onItem })
      .finally(() => promised.delete(label));
    if (name === 'Lineout') {
      const points = [args.start_point, args.end_point] as Vec3[];
      leaveMark(plot, { points, label: '', color: cycleColor(0) });
      return update({ chart: lineoutChart(plot, args, details) });
    }
    const point = 'pick_letter' in details && pickedPoint(plot, args, details);
    if (point) leaveMark(plot, { points: [point], label: String(details.pick_letter) });
    const followable = 'coord' in args && value !== null && canRunOverTime(plot, query);
    update({ text, value, followOverTime: followable ? () => runOverTime(plot, query, args) : undefined });
  });
}

/** The chart grows as the steps answer. A step that fails leaves a gap; losing the engine ends the run. */
export function runOverTime(plot: PlotNode, { name, overTime = [] }: QueryDefinition, args: Attributes): void {
  const { info } = sourceOf(currentScene(), plot.sourceId);
  const { timeSteps, times, cycles } = info;
  const [xLabel, axis] = times.length > 0 ? ['Time', times] : cycles.length > 0 ? ['Cycle', cycles] : ['Step', []];
  const work = async ({ request, signal, update }: Run): Promise<void> => {
    const rows: (number | null)[][] = [];
    const failures: string[] = [];
    for (let state = 0; state < timeSteps; state++) {
      update({ progress: { label: `Step ${state + 1} of ${timeSteps}`, fraction: state / timeSteps } });
      const query = { host: request.host, pipeline: { ...request.pipeline, ...stepOf(info, state) }, name, args };
      const values = await app.call('engine.query', query, { signal }).then(
        ({ value }) => [value].flat(),
        (error): null[] => {
          if (hasCode(error, 'cancelled') || /^(job|engine|link)-/.test(toFailure(error).code ?? '')) throw error;
          failures.push(`Step ${state}: ${toFailure(error).message}`);
          return [];
        },
      );
      rows.push(values);
      const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
      const curves = Array.from({ length: width }, (_, column) => ({
        // A pick gives one value for each node or zone that it touches.
        name: width > overTime.length ? `${plot.variable} ${column + 1}` : overTime[column],
        x: rows.map((_row, step) => axis[step] ?? step),
        y: rows.map((row) => row[column] ?? Number.NaN),
      }));
      if (width > 0) update({ chart: { xLabel, curves } });
    }
    if (failures.length > 0) {
      throw new FarglassError(`${count(failures.length, 'step')} gave no value.`, { details: failures.join('\n') });
    }
  };
  start(`${name} over time`, plot, work, true);
}
