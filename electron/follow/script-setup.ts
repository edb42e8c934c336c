import { FarglassError } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { ImageSize } from '../../shared/protocol/scripting.ts';
import { SaveWindow } from '../../shared/scripting/settings.ts';
import { SceneHistory } from '../app/scene-history.ts';
import { until } from '../hosts/waiting.ts';
import { getter } from '../scripting/calls.ts';
import { showStep } from '../scripting/functions/following.ts';
import { imageSize } from '../scripting/functions/saving.ts';
import { Annotation } from '../scripting/object-types.ts';
import { type PythonProcess, startPython } from '../scripting/process/python-process.ts';
import { startupFiles } from '../scripting/process/startup-files.ts';
import { drawPlots, loadWindow } from '../scripting/session/drawing.ts';
import { type Backing, Session } from '../scripting/session/session.ts';
import type { Setup } from './cycle-images.ts';
import { standIn, viewShots } from './scene-setup.ts';
import type { QueuedStep } from './step-queue.ts';

interface ScriptChoices {
  name: string;
  /** In place of what the script sets with SetSaveWindowAttributes. */
  size?: ImageSize;
  /** The file descriptor that the script prints to. */
  output: 1 | 2;
}

/** Whose turn it is: ours, Python's with a cycle or with none left, or nobody's once it has ended. */
type Turn = 'ours' | { cycle: number | null } | { ended: string };

/** Runs a script once, at the first cycle, and its `on_cycle` at each. */
export class ScriptSetup {
  private readonly session: Session;
  private readonly turn = new Observable<Turn>({ cycle: null });
  private python?: PythonProcess;

  constructor(
    private readonly script: string,
    backing: Backing,
    private readonly choices: ScriptChoices,
    private readonly signal: AbortSignal,
  ) {
    const session = new Session(backing, new SceneHistory(), { savedDefaults: true });
    session.apply({ type: 'updateView', viewId: session.view.id, annotation: session.setting(Annotation) });
    this.session = session;
  }

  readonly setup: Setup = async (step) => {
    const { session, choices } = this;
    if (!this.python) await this.runScript(step);
    const { id } = showStep(session, step);
    await this.drawWaitingPlots();
    this.turn.set({ cycle: step.cycle });
    await this.ourTurn();
    await this.drawWaitingPlots();
    const active = session.window;
    const size = choices.size ?? imageSize(session.setting(SaveWindow), active.size);
    return viewShots(session.scene, id, { name: choices.name, size }, async (viewId) => {
      const window = session.windows.find((window) => window.viewId === viewId) ?? active;
      await session.inWindow(window, () => loadWindow(session));
      return session.scene;
    });
  };

  /** Lets Python end as a script does, closing its files. */
  async close(): Promise<void> {
    if (this.turn.value === 'ours') this.turn.set({ cycle: null });
    else this.python?.child.kill();
    await this.python?.ended.catch(() => undefined);
  }

  /** Whatever a set-up script adds is meant to be seen, with or without DrawPlots. */
  private async drawWaitingPlots(): Promise<void> {
    const { session } = this;
    for (const window of session.windows) {
      const undrawn = session.plotsIn(window).filter((plot) => session.undrawn.has(plot.id));
      if (undrawn.length > 0) await session.inWindow(window, () => drawPlots(session, undrawn));
    }
  }

  private async runScript(step: QueuedStep): Promise<void> {
    const { session, turn } = this;
    showStep(session, step);
    const nextCycle = async (): Promise<number | null> => {
      turn.set('ours');
      return until(turn, (now) => (now !== 'ours' && 'cycle' in now ? now.cycle : undefined), session.signal);
    };
    this.python = startPython(session, {
      task: { mode: 'watch', startupFiles: startupFiles(session.backing.folders), script: this.script },
      functions: { _nextCycle: getter('', {}, 'Any', nextCycle) },
      stdio: ['ignore', this.choices.output, 'inherit'],
    });
    this.python.ended.then(
      (status) => turn.set({ ended: `The script ${this.script} ended with status ${status}.` }),
      (error: Error) => turn.set({ ended: error.message }),
    );
    await this.ourTurn();
    // A script that was written for another run opens that run's files.
    const { id } = showStep(session, step);
    const plotted = standIn(session.scene, step).id;
    const moved = session.scene.plots.filter(({ sourceId }) => sourceId === plotted);
    session.apply(...moved.map((plot) => ({ type: 'updatePlot', plotId: plot.id, sourceId: id }) as const));
  }

  private async ourTurn(): Promise<void> {
    const isOurs = (turn: Turn): true | undefined => {
      if (turn !== 'ours' && 'ended' in turn) throw new FarglassError(turn.ended);
      return turn === 'ours' || undefined;
    };
    await until(this.turn, isOurs, this.signal);
  }
}
