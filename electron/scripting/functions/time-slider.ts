import { basename } from 'node:path';
import { action, getter, PythonError, type ScriptFunctions, text, whole } from '../calls.ts';
import type { Session } from '../session/session.ts';
import { goToState, sliderSource, stateOf } from '../session/time.ts';
import { openedSource, sourceName } from './sources.ts';

function moveSlider(session: Session, choose: (state: number, steps: number) => number): void {
  const source = sliderSource(session);
  if (!source) {
    session.sayOnce('There is no time slider, since no source in the window has several steps.');
    return;
  }
  const steps = source.info.timeSteps;
  const state = choose(stateOf(session, source), steps);
  if (state < 0 || state >= steps) {
    throw new PythonError('SystemError', `There is no time step ${state}; the steps are 0 to ${steps - 1}.`);
  }
  for (const other of session.correlated(session.window.correlation)) session.window.states.set(other.id, state);
  goToState(session, source, state);
}

const setState = action('Goes to a time step, counted from 0.', { state: whole }, (session, { state }) =>
  moveSlider(session, () => state),
);

export const TIME_SLIDER_FUNCTIONS: ScriptFunctions = {
  SetTimeSliderState: setState,
  TimeSliderSetState: setState,
  TimeSliderNextState: action('Goes to the next time step, or from the last to the first.', {}, (session) =>
    moveSlider(session, (state, steps) => (state + 1) % steps),
  ),
  TimeSliderPreviousState: action('Goes to the previous time step, or from the first to the last.', {}, (session) =>
    moveSlider(session, (state, steps) => (state + steps - 1) % steps),
  ),
  TimeSliderGetNStates: getter(
    'The number of time steps; 1 with no slider.',
    {},
    'int',
    (session) => sliderSource(session)?.info.timeSteps ?? 1,
  ),
  GetActiveTimeSlider: getter('The name of the source whose steps the slider counts.', {}, 'str', (session) => {
    const source = sliderSource(session);
    const { correlation = '' } = session.window;
    return session.correlations.has(correlation) ? correlation : source ? sourceName(source) : '';
  }),
  GetTimeSliders: getter('The step of each source that has several.', {}, 'dict[str, int]', (session) =>
    Object.fromEntries(
      session.scene.sources
        .filter(({ info }) => info.timeSteps > 1)
        .map((source) => [sourceName(source), stateOf(session, source)]),
    ),
  ),
  SetActiveTimeSlider: action(
    'Makes the slider count the steps of a correlation, or of a source, which becomes the active one.',
    { name: text },
    async (session, { name }) => {
      session.window.correlation = name;
      if (session.correlations.has(name)) return;
      const named = session.scene.sources.find(({ path }) => basename(path) === name);
      session.window.sourceId = (named ?? (await openedSource(session, name))).id;
    },
  ),
};
