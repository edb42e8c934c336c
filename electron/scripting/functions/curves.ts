import { mkdtemp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cycleColor } from '../../../shared/color/tables.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { plotOf, sourceOf } from '../../../shared/scene/lookup.ts';
import { asPoint, unusedLetter } from '../../../shared/scene/marks.ts';
import { GlobalLineout, QueryOverTime } from '../../../shared/scripting/settings.ts';
import {
  bind,
  freeForm,
  type Keywords,
  optional,
  PythonError,
  real,
  type ScriptFunctions,
  several,
  text,
  whole,
} from '../calls.ts';
import { drawPlots } from '../session/drawing.ts';
import type { ScriptWindow, Session } from '../session/session.ts';
import { goToState, stateOf } from '../session/time.ts';
import { leaveMark } from './marks.ts';
import { addPlot } from './plots.ts';
import { describe } from './sources.ts';
import { addWindow, windowOrNew } from './windows.ts';

/** The first active plot, which must be drawn. */
export function queriedPlot(session: Session): PlotNode {
  const plot = session.targets().find(({ id }) => !session.undrawn.has(id));
  if (!plot) throw new FarglassError('The active plot is not drawn.', { hint: 'Call DrawPlots() first.' });
  return plot;
}

/** The first other window that is empty or holds curves of this kind, or else a new one. */
function curveWindow(
  session: Session,
  { createWindow, windowId }: { createWindow: boolean; windowId: number },
  lineouts: boolean,
): ScriptWindow {
  if (!createWindow) return windowOrNew(session, windowId);
  const suits = ({ type, variable }: PlotNode): boolean =>
    type === 'Curve' && variable.startsWith('operators/Lineout/') === lineouts;
  return (
    session.windows.find((window) => window !== session.window && session.plotsIn(window).every(suits)) ??
    addWindow(session)
  );
}

/** Draws the plots that `add` makes in another window, and comes back. */
function drawIn(session: Session, window: ScriptWindow, add: () => PlotNode[]): Promise<void> {
  return session.inWindow(window, () => drawPlots(session, add()));
}

export const TIME_ARGUMENTS = ['start_time', 'end_time', 'stride'];

/** Plots what `valuesAt` gives at each step, a curve to a name. Returns them as x0, y0, x1, y1 and so on. */
export async function plotOverTime(
  session: Session,
  plot: PlotNode,
  keywords: Keywords,
  valuesAt: (state: number) => Promise<Record<string, number>>,
): Promise<Record<string, number[]>> {
  const { timeSteps, times, cycles } = sourceOf(session.scene, plot.sourceId).info;
  const settings = session.setting(QueryOverTime);
  const first = whole.read(keywords.start_time) ?? (settings.startTimeFlag ? settings.startTime : 0);
  const last = Math.min(
    timeSteps - 1,
    whole.read(keywords.end_time) ?? (settings.endTimeFlag ? settings.endTime : Infinity),
  );
  const stride = whole.read(keywords.stride) ?? settings.stride;
  if (first < 0 || first > last || stride < 1) {
    throw new FarglassError(
      `There are no steps from ${first} to ${last} by ${stride}; the steps are 0 to ${timeSteps - 1}.`,
    );
  }
  const axis = { Cycle: cycles, DTime: times, Timestep: [] }[settings.timeType];
  const curves: Record<string, number[][]> = {};
  for (let state = first; state <= last; state += stride) {
    for (const [name, value] of Object.entries(await valuesAt(state))) {
      curves[name] ??= [];
      curves[name].push([axis[state] ?? state, value]);
    }
  }
  if (Object.keys(curves).length === 0) throw new FarglassError('The query gives no number to follow over time.');

  const path = join(await mkdtemp(join(await session.backing.scratchFolder(), 'query-')), 'over time.curve');
  const lines = Object.entries(curves).flatMap(([name, points]) => [
    `# ${name.replace(/\s+/g, ' ')}`,
    ...points.map((point) => point.join(' ')),
  ]);
  await writeFile(path, `${lines.join('\n')}\n`);
  const sourceId = session.apply({ type: 'addSource', ...(await describe(session, path)) });
  const source = sourceOf(session.scene, sourceId);
  const flat = Object.fromEntries(Object.entries(curves).map(([name, points]) => [name, points.flat()]));
  await drawIn(session, curveWindow(session, settings, false), () => {
    const plots = source.info.variables.map(({ name }) => addPlot(session, { type: 'Curve', source, variable: name }));
    if (plots.length > 1) for (const { id } of plots) session.curveGroups.set(id, flat);
    return plots;
  });
  return flat;
}

const LINEOUT = {
  start_point: several(real),
  end_point: several(real),
  vars: optional(several(text), ['default']),
  num_samples: optional(whole),
  use_sampling: optional(whole),
};

export const CURVE_FUNCTIONS: ScriptFunctions = {
  Lineout: freeForm(
    'Lineout(start_point, end_point, vars, num_samples) draws the active plot along a line, in another window.',
    'int',
    async (session, args, keywords, name) => {
      const ordered = typeof args[2] === 'number' ? [args[0], args[1], null, args[2]] : args;
      const { start_point, end_point, vars, num_samples, use_sampling } = bind(name, LINEOUT, ordered, keywords);
      if ([start_point, end_point].some(({ length }) => length < 2 || length > 3))
        throw new PythonError('TypeError', 'A point has two or three numbers.');
      const plot = queriedPlot(session);
      const source = sourceOf(session.scene, plot.sourceId);
      const state = stateOf(session, source);
      const settings = session.setting(GlobalLineout);
      const attributes: Attributes = {
        point1: asPoint(start_point),
        point2: asPoint(end_point),
        samplingOn: use_sampling ?? (num_samples !== null || settings.samplingOn),
        numberOfSamplePoints: num_samples ?? settings.numSamples,
      };
      const add = (variable: string): PlotNode => {
        const { id, operators } = addPlot(session, {
          ...plot,
          type: 'Curve',
          source,
          variable: `operators/Lineout/${variable === 'default' ? plot.variable : variable}`,
        });
        session.apply({
          type: 'updateOperator',
          plotId: id,
          operatorId: operators[operators.length - 1].id,
          attributes,
        });
        goToState(session, source, state);
        return plotOf(session.scene, id);
      };
      const window = curveWindow(session, settings, true);
      const first = session.plotsIn(window).length;
      await drawIn(session, window, () => vars.map(add));
      leaveMark(session, plot, {
        points: [start_point, end_point].map(asPoint),
        label: settings.createReflineLabels ? unusedLetter(session.scene) : '',
        color: cycleColor(first),
        curveId: session.plotsIn(window)[first]?.id,
      });
      return 1;
    },
  ),
};
