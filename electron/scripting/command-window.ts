import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describeFailure, FarglassError, toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import { type CommandMethods, type CommandState, type Job, TAB_COUNT } from '../../shared/protocol/scripting.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { decodeText } from '../../shared/text.ts';
import type { SceneHistory } from '../app/scene-history.ts';
import type { Services } from '../app/services.ts';
import { readSettingsFile } from '../read-user-file.ts';
import { startup } from '../settings/startup.ts';
import { writeAtomically } from '../write-atomically.ts';
import { getter, several, text } from './calls.ts';
import { stopFollowing } from './functions/following.ts';
import { type PythonProcess, startPython } from './process/python-process.ts';
import { startupFiles } from './process/startup-files.ts';
import { ScratchFolder } from './session/scratch-folder.ts';
import { type Backing, Session } from './session/session.ts';

const KEPT_OUTPUT = 50_000;
const OUTPUT_DELAY_MS = 50;

/** Runs the command window's scripts on the app's own scene, and keeps its tabs. */
export class CommandWindow {
  /** The page that draws for SaveWindow. */
  page?: Backing['page'];

  private readonly state = new Observable<CommandState>({ running: false, output: '', macros: [] });
  private readonly scratch = new ScratchFolder();
  private readonly session: Session;
  private python?: PythonProcess;
  private queued?: Job;
  private wake?: () => void;
  private selectedPlotId?: string;
  private interrupted = false;
  private unshown = '';
  private saving = Promise.resolve();

  constructor(
    private readonly services: Services,
    history: SceneHistory,
  ) {
    const backing: Backing = {
      ...services,
      choice: {},
      engine: (host) => services.hosts.engine(host),
      scratchFolder: this.scratch.path,
      page: {
        call: (...request) =>
          this.page?.call(...request) ?? Promise.reject(new FarglassError('The window is not open.')),
      },
    };
    this.session = new Session(backing, history, { savedDefaults: true });
  }

  readonly handlers: Handlers<CommandMethods> = {
    'commands.watch': (_none, context) => {
      if (startupFiles(this.services.folders).length > 0) this.start();
      return this.state.stream(context);
    },
    'commands.tabs': () => Promise.all(Array.from({ length: TAB_COUNT }, (_, index) => this.readTab(index))),
    'commands.saveTab': ({ index, text }) => {
      if (startup.noconfig) return;
      const saved = this.saving.then(() => writeAtomically(this.tabFile(this.services.folders.home, index), text));
      this.saving = saved.catch(() => undefined);
      return saved;
    },
    'commands.run': (request) => this.run(request),
    'commands.stop': () => {
      if (this.state.value.running) this.python?.child.kill(this.interrupted ? 'SIGKILL' : 'SIGINT');
      this.interrupted = true;
    },
    'commands.clearOutput': () => this.update({ output: '' }),
  };

  async close(): Promise<void> {
    this.python?.child.kill('SIGKILL');
    await Promise.all([this.scratch.remove(), this.saving]);
  }

  private tabFile(folder: string, index: number): string {
    if (!Number.isInteger(index) || index < 0 || index >= TAB_COUNT)
      throw new FarglassError(`There is no tab ${index}.`);
    return join(folder, `script${index + 1}.py`);
  }

  /** A tab that we have never saved starts as VisIt's. */
  private async readTab(index: number): Promise<string> {
    if (startup.noconfig) return '';
    const { home, visitHome } = this.services.folders;
    const path = [home, visitHome].map((folder) => this.tabFile(folder, index)).find(existsSync);
    return path ? decodeText(await readSettingsFile(path)).replace(/\r\n?/g, '\n') : '';
  }

  private run({ job, viewId, plotId, sizes }: CommandMethods['commands.run']['params']): void {
    if (this.state.value.running) throw new FarglassError('A script is running already.');
    const { session } = this;
    session.adoptScene();
    for (const window of session.windows) window.size = sizes[window.viewId] ?? window.size;
    session.window = session.windows.find((window) => window.viewId === viewId) ?? session.window;
    const plot = session.plots.find(({ id }) => id === plotId);
    // A script's own choice of active plots stands until the user selects another.
    if (plot && plot.id !== this.selectedPlotId)
      Object.assign(session.window, { activePlotIds: [plot.id], sourceId: plot.sourceId });
    this.selectedPlotId = plotId;
    session.mergeKey = randomUUID();
    this.queued = job;
    this.interrupted = false;
    this.update({ running: true });
    this.start();
    this.wake?.();
  }

  private async nextJob({ signal }: Session, macros: string[]): Promise<Job | undefined> {
    stopFollowing(this.session);
    this.update({ macros, running: this.queued !== undefined });
    if (!this.queued) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        signal.addEventListener('abort', () => resolve());
      });
    }
    const job = signal.aborted ? undefined : this.queued;
    if (job) this.queued = undefined;
    return job;
  }

  private start(): void {
    if (this.python) return;
    this.python = startPython(this.session, {
      task: { mode: 'window', startupFiles: startupFiles(this.services.folders) },
      functions: {
        _nextJob: getter('', { macros: several(text) }, 'Any', (session, { macros }) => this.nextJob(session, macros)),
      },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const { child, ended } = this.python;
    for (const stream of [child.stdout, child.stderr])
      stream?.setEncoding('utf8').on('data', (text) => this.print(text));
    void ended
      .then(
        (end) => `Python has ended (${end}). The next run starts it again, with no variables.`,
        (error) => describeFailure(toFailure(error)),
      )
      .then((message) => {
        this.python = this.queued = undefined;
        stopFollowing(this.session);
        this.print(`${message}\n`);
        this.update({ running: false });
      });
  }

  /** A script may print thousands of lines a second, and each update sends the whole output. */
  private print(text: string): void {
    if (this.unshown === '') {
      setTimeout(() => {
        this.update({ output: (this.state.value.output + this.unshown).slice(-KEPT_OUTPUT) });
        this.unshown = '';
      }, OUTPUT_DELAY_MS);
    }
    this.unshown = (this.unshown + text).slice(-KEPT_OUTPUT);
  }

  private update(changes: Partial<CommandState>): void {
    this.state.set({ ...this.state.value, ...changes });
  }
}
