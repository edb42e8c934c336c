import { Observable } from '../../shared/observable.ts';
import type { FollowChoices, FollowingState, FollowStatus } from '../../shared/protocol/following.ts';
import type { HostStatus } from '../../shared/protocol/hosts.ts';
import type { Scene, Source } from '../../shared/scene/document.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';
import type { SceneHistory } from '../app/scene-history.ts';
import { type Hosts, pathToFollow, SourceFeed } from './source-feed.ts';
import { isQueued } from './step-queue.ts';

interface Followed extends FollowChoices {
  feed: SourceFeed;
  path: string;
  /** Its host was lost or disconnected, so it goes on when that is back. */
  cutOff?: boolean;
}

/** Keeps the scene's followed sources up to date. The page moves the views, since only it knows when they are drawn. */
export class Following {
  readonly statuses = new Observable<FollowingState['sources']>({});
  private readonly followed = new Map<string, Followed>();
  /** By source id, the step that a simulation was last seen with. Any other means that it has been opened anew. */
  private readonly liveKeys = new Map<string, string | undefined>();

  constructor(
    private readonly hosts: Hosts,
    private readonly history: SceneHistory,
  ) {
    history.state.subscribe(({ scene }) => this.matchScene(scene));
    hosts.status.subscribe((statuses) => this.matchHosts(statuses));
  }

  async set(sourceId: string, changes: Partial<FollowChoices>, signal?: AbortSignal): Promise<void> {
    if (!this.followed.has(sourceId)) await this.widenToSeries(sourceOf(this.history.scene, sourceId), signal);
    const known = this.followed.get(sourceId);
    const { newest = true, every = false } = { ...known, ...changes };
    if (!known || known.feed.state.value.ending) return this.start(sourceId, { newest, every });
    Object.assign(known, { newest, every });
    known.feed.setEvery(every);
    this.publish();
  }

  stop(sourceId: string): void {
    const known = this.followed.get(sourceId);
    this.followed.delete(sourceId);
    known?.feed.stop();
    this.publish();
  }

  async shown(sourceId: string, key: string): Promise<void> {
    const known = this.followed.get(sourceId);
    if (known && !isQueued({ host: known.feed.host, path: known.path })) await known.feed.done(key);
  }

  close(): void {
    for (const sourceId of [...this.followed.keys()]) this.stop(sourceId);
  }

  private async widenToSeries({ id, host, path, info }: Source, signal?: AbortSignal): Promise<void> {
    const series = info.timeSteps === 1 && !info.live ? await pathToFollow(this.hosts, { host, path }, signal) : path;
    if (series === path) return;
    const described = await this.hosts.files(host).call('describe', { path: series }, { signal });
    this.history.apply([{ type: 'updateSource', sourceId: id, ...described }]);
  }

  private start(sourceId: string, choices: FollowChoices): void {
    const source = sourceOf(this.history.scene, sourceId);
    const feed = new SourceFeed(this.hosts, source, choices.every);
    const followed = { ...choices, feed, path: source.path };
    this.followed.set(sourceId, followed);
    let applied: unknown;
    feed.state.subscribe(({ info, rewritten }) => {
      if (this.followed.get(sourceId) !== followed) return;
      if (info && info !== applied) {
        applied = info;
        this.liveKeys.set(sourceId, info.stepKeys?.at(-1));
        this.history.apply([{ type: 'setSteps', sourceId, info, rewritten }]);
      }
      this.publish();
    });
    this.publish();
  }

  private matchScene({ sources }: Scene): void {
    for (const [id, { feed, path }] of [...this.followed]) {
      if (!sources.some((source) => source.id === id && source.host === feed.host && source.path === path))
        this.stop(id);
    }
    for (const id of this.liveKeys.keys()) if (!sources.some((source) => source.id === id)) this.liveKeys.delete(id);
    for (const { id, info } of sources.filter((source) => source.info.live)) {
      const [key, known] = [info.stepKeys?.at(-1), this.followed.get(id)];
      if (this.liveKeys.get(id) === key) continue;
      this.liveKeys.set(id, key);
      if (!known || known.feed.state.value.ending) this.start(id, { newest: true, every: false });
    }
  }

  private matchHosts(statuses: HostStatus[]): void {
    for (const [id, followed] of [...this.followed]) {
      const { feed, newest, every, cutOff } = followed;
      const state = statuses.find(({ host }) => host === feed.host)?.connection.state;
      if (state === 'disconnected') followed.cutOff ??= feed.state.value.ending !== 'finished';
      if (state === 'connected' && cutOff && feed.state.value.ending) this.start(id, { newest, every });
    }
  }

  private publish(): void {
    const statusOf = ({ feed, newest, every }: Followed): FollowStatus => {
      const { waiting, ending } = feed.state.value;
      return { newest, every, waiting, ending };
    };
    this.statuses.set(Object.fromEntries([...this.followed].map(([id, followed]) => [id, statusOf(followed)])));
  }
}
