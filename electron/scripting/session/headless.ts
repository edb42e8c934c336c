import type { EngineChoice } from '../../../shared/protocol/hosts.ts';
import type { Scene, Source } from '../../../shared/scene/document.ts';
import { listColorTables } from '../../app/color-tables.ts';
import { dataHandlers } from '../../app/data-handlers.ts';
import type { Services } from '../../app/services.ts';
import { type Offscreen, startOffscreen } from '../../web/offscreen.ts';
import { ScratchFolder } from './scratch-folder.ts';
import type { Backing } from './session.ts';

interface HeadlessBacking extends Backing {
  /** Leaves the services running. */
  close(): Promise<void>;
}

/** For sessions with no window. An engine starts with the first request for it, and a browser with the first picture. */
export function headlessBacking(services: Services, choice: EngineChoice): HeadlessBacking {
  const { hosts, folders } = services;
  const scratch = new ScratchFolder();
  let offscreen: Promise<Offscreen> | undefined;

  const engine: Backing['engine'] = (host) => ({
    async call(method, params, options) {
      const status = hosts.status.value.find((entry) => entry.host === host)?.engine ?? { state: 'none' };
      const stop = (): void => void hosts.stopEngine(host).catch(() => undefined);
      // A job that ended by itself is not charged to the user again unasked.
      const wasStopped = status.state === 'ended' && status.failure.code === 'engine-stopped';
      if (status.state === 'none' || wasStopped) {
        options?.signal?.addEventListener('abort', stop);
        await hosts.startEngine(host, choice).finally(() => options?.signal?.removeEventListener('abort', stop));
      }
      return hosts.engine(host).call(method, params, options);
    },
  });

  // The page keeps geometry by path and revision, and a file may be rewritten between one opening and the next.
  const revisions = new WeakMap<Source, number>();
  let newest = 0;
  const withOwnRevisions = (scene: Scene): Scene => ({
    ...scene,
    sources: scene.sources.map((source) => {
      if (!revisions.has(source)) revisions.set(source, ++newest);
      return { ...source, revision: revisions.get(source) as number };
    }),
  });

  return {
    ...services,
    choice,
    engine,
    scratchFolder: scratch.path,
    page: {
      async call(method, params, options) {
        offscreen ??= startOffscreen({
          ...dataHandlers(hosts),
          'engine.draw': ({ host, ...request }, { signal, emit }) =>
            engine(host).call('draw', request, { signal, onItem: emit }),
          'colorTables.list': () => listColorTables(folders),
        });
        return (await offscreen).call(method, { ...params, scene: withOwnRevisions(params.scene) }, options);
      },
    },
    async close() {
      await Promise.all([
        offscreen?.then(
          (page) => page.close(),
          () => undefined,
        ),
        scratch.remove(),
      ]);
    },
  };
}
