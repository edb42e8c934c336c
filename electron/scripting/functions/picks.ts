import type { Attributes, AttributeValue } from '../../../shared/definitions/fields.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { QueryResult } from '../../../shared/protocol/engine.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { pickedPoint, pickLetter } from '../../../shared/scene/marks.ts';
import { Pick } from '../../../shared/scripting/settings.ts';
import {
  action,
  floats,
  freeForm,
  getter,
  type Keywords,
  PythonError,
  real,
  type ScriptFunction,
  type ScriptFunctions,
  several,
  text,
  whole,
} from '../calls.ts';
import { loadWindow } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';
import { plotOverTime, queriedPlot, TIME_ARGUMENTS } from './curves.ts';
import { leaveMark } from './marks.ts';
import { detailsOf, runQuery } from './queries.ts';

type Element = 'Zone' | 'Node';

const KEYWORDS = [
  'coord',
  'x',
  'y',
  'element',
  'domain',
  'vars',
  'do_time',
  'preserve_coord',
  'return_curves',
  ...TIME_ARGUMENTS,
];

async function pointAt(session: Session, x: number, y: number): Promise<number[]> {
  await loadWindow(session);
  const { scene, signal, backing, window } = session;
  const { viewId, size } = window;
  const point = await backing.page.call(
    'view.pointAt',
    { scene, viewId, size, pixel: [x, size.height - y] },
    { signal },
  );
  if (!point) throw new FarglassError(`No plot is drawn at the pixel (${x}, ${y}).`);
  return point;
}

async function placeOf(session: Session, byNumber: boolean, args: unknown[], keywords: Keywords): Promise<Attributes> {
  const [first, second] = args.filter((value) => typeof value === 'number');
  if (byNumber) {
    const [element, domain] = [keywords.element ?? first, keywords.domain ?? second].map(whole.read);
    if (element === undefined) throw new PythonError('TypeError', 'This pick needs element=, a whole number.');
    return domain === undefined ? { element } : { element, domain };
  }
  const coord = several(real).read(keywords.coord ?? args[0]);
  if (coord && coord.length >= 2) return { coord: [...coord, 0].slice(0, 3) };
  const [x, y] = [keywords.x ?? first, keywords.y ?? second].map(whole.read);
  if (x === undefined || y === undefined)
    throw new PythonError('TypeError', 'This pick needs coord=(x, y, z), or the pixels x= and y=.');
  return { coord: await pointAt(session, x, y) };
}

function numberOf(name: string, value: AttributeValue | undefined, element: Element): number {
  if (typeof value === 'number') return value;
  throw new FarglassError(
    `"${name}" has no single value at a ${element.toLowerCase()}, so it cannot be followed over time.`,
  );
}

async function pickOverTime(
  session: Session,
  plot: PlotNode,
  element: Element,
  query: string,
  args: Attributes,
  keywords: Keywords,
): Promise<Record<string, number[]>> {
  const names = args.vars as string[];
  return plotOverTime(session, plot, keywords, async (state) => {
    const { details } = await runQuery(session, plot, query, args, state);
    return Object.fromEntries(names.map((name) => [name, numberOf(name, details[name], element)]));
  });
}

/** A curve's mesh has one dimension, and VisIt gives the point of the chart. */
function withHeight(result: QueryResult, variable: string): QueryResult {
  const { point, [variable]: value } = result.details;
  if (!Array.isArray(point) || point.length !== 1 || value === undefined || value === null) return result;
  const values = (typeof value === 'number' ? [value] : Object.values(value)) as number[];
  const height = values.reduce((sum, one) => sum + one) / values.length;
  return { ...result, details: { ...result.details, point: [point[0] as number, height] } };
}

function picker(element: Element, byNumber: boolean): ScriptFunction {
  const byNumberQuery = `PickBy${element}`;
  const query = byNumber ? byNumberQuery : `${element}Pick`;
  const doc = `The values at one ${element.toLowerCase()} of the active plot, given ${byNumber ? 'element= and domain=' : 'coord=, or the pixels x= and y='}. Takes vars= and do_time=.`;
  return freeForm(doc, 'dict[str, Any]', async (session, args, keywords, name) => {
    const { picks } = session;
    picks.last = undefined;
    for (const key of Object.keys(keywords))
      if (!KEYWORDS.includes(key)) session.sayOnce(`${name}'s argument ${key} has no effect.`);
    const settings = session.setting(Pick);
    const plot = queriedPlot(session);
    const place = await placeOf(session, byNumber, args, keywords);
    const wanted =
      [keywords.vars, ...args].map(several(text).read).find((names) => names?.length) ?? settings.variables;
    const vars = [...new Set(wanted.map((variable) => (variable === 'default' ? plot.variable : variable)))];
    const label = settings.overridePickLabel ? settings.forcedPickLabel : pickLetter(picks.count);
    picks.last = await runQuery(session, plot, query, { ...place, vars, pick_letter: label });
    if (plot.type === 'Curve') picks.last = withHeight(picks.last, plot.variable);
    session.queries.last = picks.last;
    const { details, text: message } = picks.last;
    if (Object.keys(details).length === 0) throw new FarglassError(message.trim());
    if (!settings.reusePickLetter && !settings.overridePickLabel) picks.count++;
    const point = settings.showPickLetter && pickedPoint(plot, place, details);
    if (point) leaveMark(session, plot, { points: [point], label });
    if (!(keywords.do_time ?? settings.doTimeCurve)) return detailsOf(details);

    const sameElement = {
      element: details[`${element.toLowerCase()}_id`],
      ...('domain_id' in details && { domain: details.domain_id }),
    };
    const samePlace = byNumber || (keywords.preserve_coord ?? settings.timePreserveCoord);
    const curves = await pickOverTime(
      session,
      plot,
      element,
      samePlace ? query : byNumberQuery,
      { ...(samePlace ? place : sameElement), vars },
      keywords,
    );
    return { ...detailsOf(details), ...(Boolean(keywords.return_curves) && { Curves: floats(curves) }) };
  });
}

export const PICK_FUNCTIONS: ScriptFunctions = {
  Pick: picker('Zone', false),
  ZonePick: picker('Zone', false),
  NodePick: picker('Node', false),
  PointPick: picker('Node', false),
  PickByZone: picker('Zone', true),
  PickByNode: picker('Node', true),
  GetPickOutput: getter("The last pick's message.", {}, 'str', ({ picks }) =>
    picks.last ? `\n${picks.last.text}\n\n` : '',
  ),
  GetPickOutputObject: getter("The last pick's results by name.", {}, 'dict[str, Any]', ({ picks }) =>
    picks.last ? detailsOf(picks.last.details) : null,
  ),
  ResetPickLetter: action('Makes the next pick A.', {}, ({ picks }) => {
    picks.count = 0;
  }),
};
