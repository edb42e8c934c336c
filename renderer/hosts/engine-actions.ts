import { toFailure } from '../../shared/errors.ts';
import type { EngineChoice } from '../../shared/protocol/hosts.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';
import { app } from '../connection.ts';
import { useHosts } from '../state/hosts.ts';
import { attempt, reportFailure } from '../state/notices.ts';
import { currentScene } from '../state/scene.ts';
import { retryPlot } from '../view/plot-status.ts';

/** Plots stop when the chooser is dismissed or a launch is cancelled. Asking for an engine is asking for them again. */
function drawStoppedPlots(host: string): void {
  const scene = currentScene();
  for (const plot of scene.plots) if (sourceOf(scene, plot.sourceId).host === host) retryPlot(plot.id);
}

/** A launch reports through the host's status; only a failure that is not shown there needs a notice. */
function follow(host: string, launch: Promise<unknown>): void {
  launch.then(
    () => drawStoppedPlots(host),
    (error) => {
      const engine = useHosts.getState().hosts.find((status) => status.host === host)?.engine;
      const { code, message } = toFailure(error);
      const shown = engine?.state === 'ended' && engine.failure.message === message;
      if (!shown && code !== 'engine-stopped') reportFailure(error);
    },
  );
}

export const startEngine = (host: string, choice: EngineChoice): void =>
  follow(host, app.call('engine.start', { host, choice }));
export const resubmitEngine = (host: string): void => follow(host, app.call('engine.resubmit', { host }));
export const attachJob = (host: string, id: string): void => follow(host, app.call('jobs.attach', { host, id }));
export const stopEngine = (host: string): void => attempt(app.call('engine.stop', { host }));
export const connectHost = (host: string): void => attempt(app.call('hosts.connect', { host }));
export const disconnectHost = (host: string): void => attempt(app.call('hosts.disconnect', { host }));
