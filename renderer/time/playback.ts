import { create } from 'zustand';
import { clamp } from '../../shared/numbers.ts';
import { viewOf } from '../../shared/scene/lookup.ts';
import { sliderOf } from '../../shared/scene/time.ts';
import { reportFailure } from '../state/notices.ts';
import { applyCommands, currentScene, edit } from '../state/scene.ts';
import { whenSettled } from '../view/plot-status.ts';
import { leaveNewest } from './following.ts';

interface Playback {
  /** Present while playing; a new object for each run. */
  run?: { viewId: string };
  /** At most: a step is shown only once it is drawn. */
  stepsPerSecond: number;
  loop: boolean;
}

export const usePlayback = create<Playback>(() => ({ stepsPerSecond: 10, loop: true }));

export const pause = (): void => usePlayback.setState({ run: undefined });

/** Pauses, and shows the step that `choose` picks, kept within the slider. */
export function goToStep(viewId: string, choose: (current: number, last: number) => number): void {
  pause();
  const scene = currentScene();
  const last = sliderOf(scene, viewId).steps - 1;
  const state = clamp(choose(viewOf(scene, viewId).state, last), 0, last);
  if (state < last) leaveNewest(viewId);
  edit({ type: 'setTime', viewId, state });
}

async function play(run: { viewId: string }): Promise<void> {
  const { viewId } = run;
  for (let first = true; usePlayback.getState().run === run; first = false) {
    const { loop, stepsPerSecond } = usePlayback.getState();
    const scene = currentScene();
    const view = scene.views.find(({ id }) => id === viewId);
    const steps = view ? sliderOf(scene, viewId).steps : 0;
    if (!view || steps < 2 || (view.state === steps - 1 && !loop && !first)) return;
    const shownLongEnough = new Promise((resolve) => setTimeout(resolve, 1000 / stepsPerSecond));
    await applyCommands([{ type: 'setTime', viewId, state: (view.state + 1) % steps }]);
    const moving = scene.views.filter((other) => other === view || (view.linkTime && other.linkTime));
    await Promise.all([shownLongEnough, ...moving.map(({ id }) => whenSettled(id))]);
  }
}

export function togglePlayback(viewId: string): void {
  const run = usePlayback.getState().run ? undefined : { viewId };
  usePlayback.setState({ run });
  if (!run) return;
  leaveNewest(viewId);
  play(run)
    .catch(reportFailure)
    .finally(() => usePlayback.getState().run === run && pause());
}
