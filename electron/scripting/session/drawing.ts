import { colorTableNames, findColorTable } from '../../../shared/color/tables.ts';
import { plotDefinition } from '../../../shared/definitions/registry.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { DrawItem } from '../../../shared/protocol/engine.ts';
import type { CurvePiece, DrawSummary } from '../../../shared/protocol/geometry.ts';
import { unpackPiece } from '../../../shared/protocol/piece-codec.ts';
import type { Encoding, ImageSize, PageFormat, SavedFile } from '../../../shared/protocol/scripting.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { plotOf, sourceOf } from '../../../shared/scene/lookup.ts';
import { type PlotRequest, requestFor } from '../../../shared/scene/requests.ts';
import { listColorTables } from '../../app/color-tables.ts';
import { type Extent, extentOf, followData } from './cameras.ts';
import type { Session } from './session.ts';
import type { Sheet } from './sheets.ts';

/** Measuring a plot needs none of its triangles. */
const MEASURING_BUDGET = 1000;

export function requestOf({ scene }: Session, plot: PlotNode): PlotRequest {
  const request = requestFor(scene, plot);
  if (!request) throw new FarglassError(`${sourceOf(scene, plot.sourceId).path} has no data yet at this time.`);
  return request;
}

const keyOf = ({ scene }: Session, plot: PlotNode): string =>
  JSON.stringify([requestFor(scene, plot), sourceOf(scene, plot.sourceId).revision]);

function keep(session: Session, plot: PlotNode, summary: DrawSummary): DrawSummary {
  session.summaries.set(plot.id, { key: keyOf(session, plot), summary });
  for (const warning of summary.warnings) session.sayOnce(warning);
  return summary;
}

async function draw(session: Session, plot: PlotNode, onItem?: (item: DrawItem) => unknown): Promise<DrawSummary> {
  const { host, ...request } = requestOf(session, plot);
  const engine = session.backing.engine(host);
  const options = { signal: session.signal, onItem };
  return keep(session, plot, await engine.call('draw', { ...request, triangleBudget: MEASURING_BUDGET }, options));
}

/** Computes a plot with no browser, unless nothing about it has changed. */
async function measure(session: Session, plot: PlotNode): Promise<DrawSummary> {
  const known = session.summaries.get(plot.id);
  return known?.key === keyOf(session, plot) ? known.summary : draw(session, plot);
}

export async function curvesOf(session: Session, plot: PlotNode): Promise<CurvePiece[]> {
  let curves: CurvePiece[] = [];
  await draw(session, plot, async (item) => {
    if (item.kind === 'begin') curves = [];
    const piece = item.kind === 'piece' ? await unpackPiece(item.packed) : undefined;
    if (piece?.kind === 'curve') curves.push(piece);
  });
  return curves;
}

export const shownPlots = (session: Session): PlotNode[] =>
  session.plots.filter((plot) => plot.visible && requestFor(session.scene, plot));

export const isMeasured = (session: Session): boolean =>
  shownPlots(session).every((plot) => session.summaries.get(plot.id)?.key === keyOf(session, plot));

/** Brings the window's camera up to date with its plots. Returns their extent, if any is shown. */
export async function updateCamera(session: Session): Promise<Extent | undefined> {
  const measured = [];
  for (const plot of shownPlots(session)) measured.push({ plot, summary: await measure(session, plot) });
  const extent = extentOf(measured, session.window.extents);
  if (extent) followData(session, extent);
  return extent;
}

/** Copies into the scene those of the user's `.ct` files that a plot names. */
async function checkSettings(session: Session, { type, attributes }: PlotNode): Promise<void> {
  const problem = plotDefinition(type).problem?.(attributes);
  if (problem) throw new FarglassError(problem);
  const name = attributes.colorTableName;
  const used = (attributes.colorType ?? 'ColorByColorTable') === 'ColorByColorTable';
  if (!used || typeof name !== 'string' || name === 'Default' || Object.hasOwn(session.scene.colorTables, name)) return;
  const { tables } = await listColorTables(session.backing.folders);
  if (Object.hasOwn(tables, name)) session.apply({ type: 'setColorTable', name, table: tables[name] });
  else findColorTable(name, tables);
}

export async function allColorTables({
  backing,
  scene,
}: Session): Promise<{ names: string[]; own: typeof scene.colorTables }> {
  const own = { ...(await listColorTables(backing.folders)).tables, ...scene.colorTables };
  return { names: colorTableNames(own), own };
}

/** A plot that fails stays undrawn, and the others are drawn all the same. */
export async function drawPlots(session: Session, plots: PlotNode[]): Promise<void> {
  const failures: unknown[] = [];
  for (const plot of plots) {
    const hidden = session.undrawn.get(plot.id)?.hidden ?? !plot.visible;
    try {
      if (!hidden) await checkSettings(session, plot);
      if (!hidden && requestFor(session.scene, plot)) await measure(session, plot);
      session.undrawn.delete(plot.id);
    } catch (error) {
      session.signal.throwIfAborted();
      session.undrawn.set(plot.id, { hidden });
      failures.push(error);
    }
    session.apply({ type: 'updatePlot', plotId: plot.id, visible: !hidden && !session.undrawn.has(plot.id) });
  }
  await updateCamera(session);
  for (const error of failures.slice(0, -1)) session.fail('DrawPlots', error);
  if (failures.length > 0) throw failures.at(-1);
}

/** Has the page fetch the window's plots, whose bounds the camera then follows at no further cost. */
export async function loadWindow(session: Session): Promise<void> {
  for (const plot of shownPlots(session)) await checkSettings(session, plot);
  const { scene, signal, backing, window } = session;
  const summaries = await backing.page.call('view.load', { scene, viewId: window.viewId }, { signal });
  for (const [plotId, summary] of Object.entries(summaries)) keep(session, plotOf(scene, plotId), summary);
  await updateCamera(session);
}

async function loadForSaving(session: Session): Promise<void> {
  if (session.plots.some(({ id }) => session.undrawn.has(id))) {
    session.sayOnce('The picture leaves out the plots that DrawPlots() has not drawn.');
  }
  await loadWindow(session);
}

function bytesOf(session: Session, { bytes, reduced, problems = [] }: SavedFile): Uint8Array {
  if (reduced) session.sayOnce('The geometry was reduced to fit the picture.');
  for (const problem of problems) session.sayOnce(problem);
  return bytes;
}

export async function renderWindow(
  session: Session,
  format: PageFormat,
  size: ImageSize,
  encoding: Encoding = {},
): Promise<Uint8Array> {
  await loadForSaving(session);
  const { scene, signal, backing, window } = session;
  const request = { ...encoding, scene, viewId: window.viewId, format, size };
  return bytesOf(session, await backing.page.call('view.save', request, { signal }));
}

export async function renderSheet(
  session: Session,
  format: 'png' | 'jpeg',
  sheet: Sheet,
  encoding: Encoding,
): Promise<Uint8Array> {
  const shown = session.windows.filter(({ viewId }) => sheet.panels.some((panel) => panel.viewId === viewId));
  for (const window of shown) await session.inWindow(window, () => loadForSaving(session));
  const { scene, signal, backing } = session;
  return bytesOf(session, await backing.page.call('views.save', { ...encoding, ...sheet, scene, format }, { signal }));
}
