import { join } from 'node:path';
import type { SceneMethods } from '../../shared/protocol/app.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { firstPlot } from '../../shared/scene/first-plot.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';
import { formatSession } from '../../shared/scene/session-file.ts';
import { readSession } from '../read-user-file.ts';
import { writeSample } from '../sample/write-sample.ts';
import { openSession } from '../sessions/open.ts';
import { isDroppedCopy } from './dropped-files.ts';
import type { PreferenceStore } from './preferences.ts';
import type { SceneHistory } from './scene-history.ts';
import type { Services } from './services.ts';

export function sceneHandlers(
  history: SceneHistory,
  { hosts, folders }: Services,
  preferences: PreferenceStore,
): Handlers<SceneMethods> {
  return {
    'scene.watch': (_none, context) => history.state.stream(context),
    'scene.apply': ({ commands, mergeKey }) => ({ ids: history.apply(commands, mergeKey) }),
    'scene.undo': () => history.undo(),
    'scene.redo': () => history.redo(),
    async 'source.open'(request, { signal }) {
      const host = hosts.canonicalName(request.host);
      const { path, info } = await hosts.files(host).call('describe', { path: request.path }, { signal });
      const plot = request.plotIn ? firstPlot(info, '$0', request.plotIn) : undefined;
      const [sourceId, plotId] = history.apply([{ type: 'addSource', host, path, info }, ...(plot ? [plot] : [])]);
      if (!isDroppedCopy({ host, path })) void preferences.noteOpened({ host, path });
      return { sourceId: sourceId as string, plotId: plotId ?? undefined };
    },
    async 'source.reload'({ sourceId, ...moved }, { signal }) {
      const source = sourceOf(history.scene, sourceId);
      const host = hosts.canonicalName(moved.host ?? source.host);
      const described = await hosts.files(host).call('describe', { path: moved.path ?? source.path }, { signal });
      history.apply([{ type: 'updateSource', sourceId, host, ...described }]);
    },
    'sample.create': async () => ({ host: LOCAL_HOST, path: await writeSample(join(folders.home, 'sample')) }),
    'session.export': () => ({ text: formatSession(history.scene) }),
    'session.import': async ({ name, bytes }) => ({
      passedOver: await openSession(history, hosts, name, bytes ?? (await readSession(name))),
    }),
  };
}
