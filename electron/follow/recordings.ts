import { mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { relative, resolve } from 'node:path';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { WindowMethods } from '../../shared/protocol/app.ts';
import type { FollowingState, RecordingRequest, RecordingStatus } from '../../shared/protocol/following.ts';
import type { Caller } from '../../shared/rpc/methods.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';
import { withoutRepeats } from '../../shared/text.ts';
import type { SceneHistory } from '../app/scene-history.ts';
import { loadActions } from '../ascent/load.ts';
import { actionsSetup } from '../ascent/setup.ts';
import type { HostService } from '../hosts/host-service.ts';
import { expandHome } from '../paths.ts';
import { type Setup, saveEachCycle } from './cycle-images.ts';
import { checkedImageName } from './image-names.ts';
import { sceneSetup, viewShots } from './scene-setup.ts';
import { SourceFeed } from './source-feed.ts';
import { StepQueue } from './step-queue.ts';

export interface WindowServices {
  hosts: HostService;
  history: SceneHistory;
  page: Caller<WindowMethods>;
  warn(message: string): void;
}

/** Saves an image for each cycle while the user goes on working. It draws the scene as it was at the start. */
export class Recordings {
  readonly statuses = new Observable<FollowingState['recordings']>({});
  private readonly running = new Map<string, AbortController>();

  constructor(private readonly services: WindowServices) {
    services.history.state.subscribe(({ scene }) => {
      for (const id of [...this.running.keys()]) if (!scene.sources.some((source) => source.id === id)) this.stop(id);
    });
  }

  async start(request: RecordingRequest): Promise<void> {
    const { hosts, history, page } = this.services;
    const { sourceId, firstState, resume } = request;
    const controller = new AbortController();
    const { signal } = controller;
    const warn = withoutRepeats(this.services.warn);
    const setup = await this.setupFor(request, signal, warn);
    const folder = resolve(homedir(), expandHome(request.folder));
    await mkdir(folder, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
      throw new FarglassError(`The folder ${folder} cannot be made (${error.code}).`);
    });
    const source = sourceOf(history.scene, sourceId);
    this.stop(sourceId);
    this.running.set(sourceId, controller);
    let status: RecordingStatus = { folder, saved: 0 };
    const update = (changes: Partial<RecordingStatus>): void => {
      status = { ...status, ...changes };
      if (!signal.aborted) this.statuses.set({ ...this.statuses.value, [sourceId]: status });
    };
    update({});
    const queue = new StepQueue(new SourceFeed(hosts, source, true), { firstState });
    const noting: Setup = (step) => {
      // Such as the cycles that have no image, since they went by while the connection was lost.
      if (step.info.live) step.info.notes.forEach(warn);
      return setup(step);
    };
    void saveEachCycle(queue, noting, {
      hosts,
      page,
      folder,
      resume,
      signal,
      warn,
      onSaved: ({ file }) => update({ saved: status.saved + 1, latest: relative(folder, file) }),
      onFailed: (_image, cause) => warn(`An image was not saved. ${cause}`),
    })
      .then(
        () => update({ ending: 'finished' }),
        (error) => update({ ending: toFailure(error) }),
      )
      .then(() => queue.close());
  }

  stop(sourceId: string): void {
    this.running.get(sourceId)?.abort();
    this.running.delete(sourceId);
    const { [sourceId]: _stopped, ...others } = this.statuses.value;
    this.statuses.set(others);
  }

  close(): void {
    for (const sourceId of [...this.running.keys()]) this.stop(sourceId);
  }

  private async setupFor(request: RecordingRequest, signal: AbortSignal, warn: WindowServices['warn']): Promise<Setup> {
    const { hosts, history, page } = this.services;
    const images = { name: checkedImageName(request.name), size: request.size };
    if (request.actions) {
      const context = { page, engine: (host: string) => hosts.engine(host), signal, warn };
      return actionsSetup(await loadActions(hosts, request.actions), images, context);
    }
    const { scene } = history;
    // Refuses now what would fail at the first cycle.
    viewShots(scene, request.sourceId, images, async () => scene);
    return sceneSetup(scene, images);
  }
}
