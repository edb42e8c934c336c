import { assignAttributes } from '../../../shared/definitions/assign.ts';
import type { Definition } from '../../../shared/definitions/definition.ts';
import { type Attributes, type AttributesOf, defaultsOf, type Fields } from '../../../shared/definitions/fields.ts';
import { describeFailure, FarglassError, toFailure } from '../../../shared/errors.ts';
import type { WindowMethods } from '../../../shared/protocol/app.ts';
import type { EngineMethods, QueryResult } from '../../../shared/protocol/engine.ts';
import type { DrawSummary } from '../../../shared/protocol/geometry.ts';
import type { EngineChoice } from '../../../shared/protocol/hosts.ts';
import type { ImageSize } from '../../../shared/protocol/scripting.ts';
import type { Caller } from '../../../shared/rpc/methods.ts';
import type { Command } from '../../../shared/scene/commands.ts';
import type { PlotNode, Scene, Source, View } from '../../../shared/scene/document.ts';
import { viewOf } from '../../../shared/scene/lookup.ts';
import { inAssignmentOrder } from '../../../shared/scripting/assignment-order.ts';
import type { StandIn } from '../../../shared/scripting/stand-ins.ts';
import { withoutRepeats } from '../../../shared/text.ts';
import type { Bounds } from '../../../shared/values.ts';
import type { SceneHistory } from '../../app/scene-history.ts';
import type { Services } from '../../app/services.ts';
import { hostNamed } from '../../source-address.ts';

/** What a session stands on: the app's own services and window, or those of a run with no window. */
export interface Backing extends Pick<Services, 'hosts' | 'profiles' | 'folders' | 'user'> {
  page: Caller<WindowMethods>;
  /** Waits for the host's engine, or starts one. */
  engine(host: string): Caller<EngineMethods>;
  /** What the command line asked of engines. */
  choice: EngineChoice;
  /** A folder that lasts as long as the backing. */
  scratchFolder(): Promise<string>;
}

/** What VisIt keeps for a window and the scene does not. */
export interface ScriptWindow {
  number: number;
  viewId: string;
  size: ImageSize;
  activePlotIds: string[];
  sourceId?: string;
  /** The correlation whose steps the slider counts. */
  correlation?: string;
  /** The steps of sources that have no plot here, by source id. */
  states: Map<string, number>;
  extents: 'original' | 'actual';
  maintainView: boolean;
  /** By dimension, the bounds that the camera was fitted to. `any` keeps the camera for whatever is drawn next. */
  fitted: Partial<Record<1 | 2 | 3, Bounds | 'any'>>;
}

interface SessionOptions {
  windowSize?: ImageSize;
  /** Start from the user's saved defaults, and not from VisIt's. */
  savedDefaults?: boolean;
  /** The user may change the scene between any two calls. */
  onScreen?: boolean;
}

const DEFAULT_WINDOW_SIZE: ImageSize = { width: 1024, height: 1024 };

/** VisIt's notions of a script, such as the active window and undrawn plots, over a scene. */
export class Session {
  /** Of the call under way. */
  signal = new AbortController().signal;
  directory = process.cwd();
  /** Edits with one key undo together. */
  mergeKey?: string;

  lastError = '';
  quiet = false;
  /** Plots that wait for DrawPlots, and whether each is to stay hidden then. */
  readonly undrawn = new Map<string, { hidden: boolean }>();
  /** By plot id, all the curves of a query over time that gave several. */
  readonly curveGroups = new Map<string, Record<string, number[]>>();
  /** By plot id, what the script has set for a plot that another stands in for. */
  readonly standIns = new Map<string, { standIn: StandIn; attributes: Attributes }>();
  /** The ids of each correlation's sources, by its name. */
  readonly correlations = new Map<string, string[]>();
  readonly plotNames = new Map<string, string>();
  /** By plot id, with the key of the request that gave it. */
  readonly summaries = new Map<string, { key: string; summary: DrawSummary }>();
  /** By the name of a definition: the defaults of plots and operators, and the session's settings. */
  readonly stored = new Map<string, Attributes>();
  readonly defaultTables = { continuous: 'hot', discrete: 'levels' };
  readonly queries: { last?: QueryResult; gives: 'text' | 'value' | 'details'; floatFormat: string } = {
    gives: 'text',
    floatFormat: '%g',
  };
  readonly picks: { last?: QueryResult; count: number } = { count: 0 };
  family = { base: '', next: 0 };

  private readonly known = new Map<string, ScriptWindow>();
  private messages: string[] = [];
  private activeViewId?: string;
  private sceneAfterCall?: Scene;

  constructor(
    readonly backing: Backing,
    readonly history: SceneHistory,
    private readonly options: SessionOptions = {},
  ) {
    if (!options.savedDefaults) return;
    const { continuous = 'hot', discrete = 'levels' } = backing.user.config.defaultTables;
    Object.assign(this.defaultTables, { continuous, discrete });
  }

  get scene(): Scene {
    return this.history.scene;
  }

  /** Returns what the first command made. */
  apply(...commands: Command[]): string {
    return this.history.apply(commands, this.mergeKey)[0] as string;
  }

  /** Follows the scene, whose views the user may also open and close. */
  get windows(): ScriptWindow[] {
    const { views } = this.scene;
    for (const viewId of this.known.keys()) if (!views.some(({ id }) => id === viewId)) this.known.delete(viewId);
    for (const view of views) if (!this.known.has(view.id)) this.known.set(view.id, this.newWindow(view));
    return [...this.known.values()].sort((a, b) => a.number - b.number);
  }

  get window(): ScriptWindow {
    const { windows } = this;
    return windows.find(({ viewId }) => viewId === this.activeViewId) ?? windows[0];
  }

  set window({ viewId }: ScriptWindow) {
    this.activeViewId = viewId;
  }

  /** Makes another window the active one while some work lasts. */
  async inWindow<Result>(window: ScriptWindow, work: () => Promise<Result>): Promise<Result> {
    const active = this.window;
    this.window = window;
    try {
      return await work();
    } finally {
      this.window = active;
    }
  }

  get view(): View {
    return viewOf(this.scene, this.window.viewId);
  }

  windowNumbered(number: number): ScriptWindow {
    const found = this.windows.find((window) => window.number === number);
    if (found) return found;
    throw new FarglassError(`There is no window ${number}.`, {
      hint: `Choose from: ${this.windows.map((window) => window.number).join(', ')}.`,
    });
  }

  /** The window's plots, in VisIt's numbering. */
  get plots(): PlotNode[] {
    return this.plotsIn(this.window);
  }

  plotsIn({ viewId }: ScriptWindow): PlotNode[] {
    return this.scene.plots.filter((plot) => plot.viewId === viewId);
  }

  get activePlots(): PlotNode[] {
    const { activePlotIds } = this.window;
    return this.plots.filter(({ id }) => activePlotIds.includes(id));
  }

  /** The active plots, or all of them. Fails if there is none. */
  targets(all = 0): PlotNode[] {
    const plots = all ? this.plots : this.activePlots;
    if (plots.length === 0) throw new FarglassError(`Window ${this.window.number} has no active plot.`);
    return plots;
  }

  get source(): Source | undefined {
    return this.scene.sources.find(({ id }) => id === this.window.sourceId);
  }

  /** The sources of a correlation that are still open. */
  correlated(name = ''): Source[] {
    return this.scene.sources.filter(({ id }) => this.correlations.get(name)?.includes(id));
  }

  hostNamed(name: string): string {
    return hostNamed(this.backing.hosts, name);
  }

  /** A setting of the session, or what a new plot or operator starts from. */
  setting<Table extends Fields>(definition: Definition<Table>): AttributesOf<Table> {
    const values = { ...this.settingAtStart(definition), ...this.stored.get(definition.name) };
    return inAssignmentOrder(definition, values) as AttributesOf<Table>;
  }

  /** Before the script changed anything. */
  settingAtStart(definition: Definition): Attributes {
    const saved = this.options.savedDefaults ? this.backing.user.config.defaults.value[definition.name] : undefined;
    const known = Object.entries(saved ?? {}).filter(([name]) => Object.hasOwn(definition.fields, name));
    return assignAttributes(definition, defaultsOf(definition.fields), Object.fromEntries(known));
  }

  /** Takes the scene as it is now, after the user or a session file has changed it. */
  adoptScene(): void {
    for (const plot of this.scene.plots) if (plot.visible) this.undrawn.delete(plot.id);
    for (const window of this.windows) {
      const { activePlotIds, sourceId, fitted } = this.newWindow(viewOf(this.scene, window.viewId));
      if (!this.plotsIn(window).some(({ id }) => window.activePlotIds.includes(id)))
        window.activePlotIds = activePlotIds;
      if (!this.scene.sources.some(({ id }) => id === window.sourceId)) window.sourceId = sourceId;
      window.fitted = fitted;
    }
  }

  /** Runs one of the script's calls, on the scene as the user may have left it. */
  async calling<Result>(call: () => Result): Promise<Result> {
    if (this.options.onScreen && this.sceneAfterCall && this.sceneAfterCall !== this.scene) this.adoptScene();
    try {
      return await call();
    } finally {
      this.sceneAfterCall = this.scene;
    }
  }

  /** A copy of a plot is undrawn, or a stand-in, if its model is. */
  copied(modelId: string, copyId: string): void {
    const [waiting, standIn] = [this.undrawn.get(modelId), this.standIns.get(modelId)];
    if (waiting) this.undrawn.set(copyId, { ...waiting });
    if (standIn) this.standIns.set(copyId, standIn);
  }

  say(message: string): void {
    if (!this.quiet) this.messages.push(message);
  }

  readonly sayOnce = withoutRepeats((message) => this.say(message));

  fail(name: string, error: unknown): void {
    this.lastError = describeFailure(toFailure(error));
    this.say(`${name}: ${this.lastError}`);
  }

  takeMessages(): string[] {
    const { messages } = this;
    this.messages = [];
    return messages;
  }

  private newWindow(view: View): ScriptWindow {
    const numbers = [...this.known.values()].map(({ number }) => number);
    let number = 1;
    while (numbers.includes(number)) number++;
    const newest = this.scene.plots.findLast(({ viewId }) => viewId === view.id);
    const kept = (camera: Attributes | null): 'any' | undefined => (newest && camera ? 'any' : undefined);
    return {
      number,
      viewId: view.id,
      size: this.options.windowSize ?? DEFAULT_WINDOW_SIZE,
      activePlotIds: newest ? [newest.id] : [],
      sourceId: newest?.sourceId ?? this.scene.sources.at(-1)?.id,
      states: new Map(),
      extents: 'original',
      maintainView: false,
      fitted: { 1: kept(view.viewCurve), 2: kept(view.view2D), 3: kept(view.view3D) },
    };
  }
}
