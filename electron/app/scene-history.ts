import { FarglassError } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { SceneState } from '../../shared/protocol/app.ts';
import { applyCommand } from '../../shared/scene/apply.ts';
import type { Command } from '../../shared/scene/commands.ts';
import { emptyScene, type Scene } from '../../shared/scene/document.ts';
import { carriedPosition } from '../../shared/scene/time.ts';

const UNDO_STEPS = 200;

/** Looking around is not an edit, nor is a source's growth: undo neither stops at these nor takes them back. */
const isNavigation = ({ type }: Command): boolean => type === 'setCamera' || type === 'setTime' || type === 'setSteps';

/** The scene, with undo and redo. */
export class SceneHistory {
  readonly state = new Observable<SceneState>({ scene: emptyScene(), canUndo: false, canRedo: false });
  /** Further commands for the same step of undo. */
  followUps: (commands: Command[]) => Command[] = () => [];
  private past: Scene[] = [];
  private future: Scene[] = [];
  private lastMergeKey?: string;
  /** The ids of the sources that have been followed. */
  private readonly followed = new Set<string>();

  get scene(): Scene {
    return this.state.value.scene;
  }

  /** Returns the id that each command made. */
  apply(commands: Command[], mergeKey?: string): (string | null)[] {
    const ids: (string | null)[] = [];
    let scene = this.scene;
    for (const command of [...commands, ...this.followUps(commands)]) {
      const applied = applyCommand(scene, withEarlierIds(command, ids));
      scene = applied.scene;
      ids.push(applied.id ?? null);
    }
    for (const command of commands) if (command.type === 'setSteps') this.followed.add(command.sourceId);
    if (commands.every(isNavigation)) this.publish(scene);
    else if (scene !== this.scene) this.replace(scene, mergeKey);
    return ids.slice(0, commands.length);
  }

  replace(scene: Scene, mergeKey?: string): void {
    if (mergeKey === undefined || mergeKey !== this.lastMergeKey)
      this.past = [...this.past, this.scene].slice(-UNDO_STEPS);
    this.lastMergeKey = mergeKey;
    this.future = [];
    this.publish(scene);
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  private travel(from: Scene[], to: Scene[]): void {
    const target = from.pop();
    if (!target) return;
    to.push(this.scene);
    this.lastMergeKey = undefined;
    this.publish(seenAs(this.withPresentSteps(target), this.scene));
  }

  private withPresentSteps(target: Scene): Scene {
    const sources = target.sources.map((source) => {
      const now = this.scene.sources.find(({ id }) => id === source.id && this.followed.has(id));
      return now?.host === source.host && now.path === source.path ? now : source;
    });
    const grown = { ...target, sources };
    const views = target.views.map((view) => ({ ...view, state: carriedPosition(target, view.state, grown, view.id) }));
    return { ...grown, views };
  }

  private publish(scene: Scene): void {
    this.state.set({ scene, canUndo: this.past.length > 0, canRedo: this.future.length > 0 });
  }
}

/** The target scene with today's cameras and time, in the views that show the same sources in both. */
function seenAs(target: Scene, now: Scene): Scene {
  const shown = (scene: Scene, viewId: string): string =>
    scene.sources
      .filter((source) => scene.plots.some((plot) => plot.viewId === viewId && plot.sourceId === source.id))
      .map(({ host, path }) => `${host}:${path}`)
      .join('\n');
  const views = target.views.map((view) => {
    const current = now.views.find(({ id }) => id === view.id);
    if (!current || shown(now, view.id) !== shown(target, view.id)) return view;
    const { view3D, view2D, viewCurve } = current;
    const state = carriedPosition(now, current.state, target, view.id);
    return { ...view, view3D, view2D, viewCurve, state };
  });
  return { ...target, views, nextId: Math.max(target.nextId, now.nextId) };
}

function withEarlierIds(command: Command, ids: (string | null)[]): Command {
  const entries = Object.entries(command).map(([key, value]) => {
    if (!key.endsWith('Id') || !/^\$\d+$/.test(String(value))) return [key, value];
    const id = ids[Number(String(value).slice(1))];
    if (!id) throw new FarglassError(`${value} names no earlier command that made something.`);
    return [key, id];
  });
  return Object.fromEntries(entries);
}
