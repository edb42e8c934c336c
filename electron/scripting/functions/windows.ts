import { FarglassError } from '../../../shared/errors.ts';
import { withObjects } from '../../../shared/scene/annotation-objects.ts';
import { viewOf } from '../../../shared/scene/lookup.ts';
import { action, getter, record, type ScriptFunction, type ScriptFunctions, whole } from '../calls.ts';
import type { ScriptWindow, Session } from '../session/session.ts';
import { goToState, sliderSource, stateOf } from '../session/time.ts';
import { sourceName } from './sources.ts';

const MOST_WINDOWS = 16;

/** A new window starts with the active one's source, time and annotation, and is not activated. */
export function addWindow(session: Session): ScriptWindow {
  if (session.windows.length >= MOST_WINDOWS) throw new FarglassError(`There can be at most ${MOST_WINDOWS} windows.`);
  const { window: model, view, scene } = session;
  session.window = model;
  const viewId = session.apply(
    { type: 'addView' },
    {
      type: 'updateView',
      viewId: '$0',
      linkTime: false,
      annotation: { ...view.annotation, ...withObjects([]) },
    },
  );
  const states = new Map(scene.sources.map((source) => [source.id, stateOf(session, source)]));
  const added = session.windows.find((window) => window.viewId === viewId) as ScriptWindow;
  return Object.assign(added, { sourceId: model.sourceId, size: model.size, states });
}

export function windowOrNew(session: Session, number: number): ScriptWindow {
  while (number >= 1 && number <= MOST_WINDOWS && !session.windows.some((window) => window.number === number))
    addWindow(session);
  return session.windowNumbered(number);
}

function copyPlots(session: Session, from: ScriptWindow, to: ScriptWindow): void {
  for (const { id, visible } of session.plotsIn(from)) {
    const plotId = session.apply(
      { type: 'duplicatePlot', plotId: id, viewId: to.viewId },
      { type: 'updatePlot', plotId: '$0', visible: false },
    );
    session.copied(id, plotId);
    session.undrawn.set(plotId, { hidden: session.undrawn.get(id)?.hidden ?? !visible });
    to.activePlotIds = [plotId];
  }
  for (const source of session.scene.sources) goToState(session, source, stateOf(session, source, from), to);
}

function copyView(session: Session, from: ScriptWindow, to: ScriptWindow): void {
  const { view3D, view2D, viewCurve } = viewOf(session.scene, from.viewId);
  session.apply({ type: 'setCamera', viewId: to.viewId, view3D, view2D, viewCurve });
  to.fitted = { ...from.fitted };
}

function copyAnnotation(session: Session, from: ScriptWindow, to: ScriptWindow): void {
  const { annotation } = viewOf(session.scene, from.viewId);
  session.apply(
    { type: 'updateView', viewId: to.viewId, annotation: null },
    { type: 'updateView', viewId: to.viewId, annotation },
  );
}

function copyLighting(session: Session, from: ScriptWindow, to: ScriptWindow): void {
  const lights = viewOf(session.scene, from.viewId).rendering?.lights ?? [];
  session.apply({ type: 'updateView', viewId: to.viewId, rendering: { lights } });
}

const copier = (what: string, copy: typeof copyView): ScriptFunction =>
  action(
    `Copies the ${what} of one window to another.`,
    { source: whole, target: whole },
    (session, { source, target }) => copy(session, session.windowNumbered(source), session.windowNumbered(target)),
  );

function resize(session: Session, { window, width, height }: Record<'window' | 'width' | 'height', number>): void {
  if (width < 1 || height < 1) throw new FarglassError(`A window cannot be ${width} by ${height} pixels.`);
  session.windowNumbered(window).size = { width, height };
}

export const WINDOW_FUNCTIONS: ScriptFunctions = {
  AddWindow: action('Adds a window, and makes it the active one.', {}, (session) => {
    session.window = addWindow(session);
  }),
  CloneWindow: action('Adds a copy of the active window, with its plots undrawn.', {}, (session) => {
    const [from, to] = [session.window, addWindow(session)];
    for (const copy of [copyPlots, copyView, copyAnnotation]) copy(session, from, to);
    session.apply({ type: 'updateView', viewId: to.viewId, rendering: viewOf(session.scene, from.viewId).rendering });
    session.window = to;
  }),
  DeleteWindow: action('Deletes the active window, unless it is the last.', {}, (session) =>
    session.apply({ type: 'removeView', viewId: session.window.viewId }),
  ),
  SetActiveWindow: action(
    'Chooses the window that other functions act on, by its number from 1.',
    { window: whole },
    (session, { window }) => {
      session.window = session.windowNumbered(window);
    },
  ),
  SetWindowLayout: action('Makes sure that there are this many windows.', { count: whole }, (session, { count }) => {
    while (session.windows.length < count) addWindow(session);
  }),
  ResizeWindow: action(
    "Sets a window's size, and so the shape of its saved images.",
    { window: whole, width: whole, height: whole },
    resize,
  ),
  MoveAndResizeWindow: action(
    'As ResizeWindow; the position is not used.',
    { window: whole, x: whole, y: whole, width: whole, height: whole },
    resize,
  ),
  CopyPlotsToWindow: copier('plots', copyPlots),
  CopyViewToWindow: copier('camera', copyView),
  CopyLightingToWindow: copier('lights', copyLighting),
  CopyAnnotationsToWindow: copier('annotation', copyAnnotation),
  GetWindowInformation: getter("The active window's source, time slider and size.", {}, 'Record', (session) => {
    const { source, window, view } = session;
    const slider = sliderSource(session);
    return record('WindowInformation', {
      activeSource: source ? sourceName(source) : '',
      activeTimeSlider: slider ? 0 : -1,
      timeSliders: slider ? [sourceName(slider)] : [],
      timeSliderCurrentStates: slider ? [stateOf(session, slider)] : [],
      viewDimension:
        Math.max(0, ...session.plots.map(({ id }) => session.summaries.get(id)?.summary.spatialDimension ?? 0)) || 2,
      windowSize: [window.size.width, window.size.height],
      viewExtentsType: Number(window.extents === 'actual'),
      maintainView: Number(window.maintainView),
      lockViews: Number(view.linkCamera),
      lockTime: Number(view.linkTime),
      perspective: Number(view.view3D?.perspective ?? true),
      fullFrame: Number(view.view2D?.fullFrameActivationMode === 'On'),
    });
  }),
  GetGlobalAttributes: getter(
    'The open sources, the numbers of the windows, and the index of the active one.',
    {},
    'Record',
    ({ scene, windows, window }) =>
      record('GlobalAttributes', {
        sources: scene.sources.map(sourceName),
        windows: windows.map(({ number }) => number),
        activeWindow: windows.indexOf(window),
      }),
  ),
};
