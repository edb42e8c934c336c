import { Observable } from '../../shared/observable.ts';
import type { FollowingState, FollowMethods } from '../../shared/protocol/following.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { actionsHandlers } from '../ascent/handlers.ts';
import { Following } from './following.ts';
import { Recordings, type WindowServices } from './recordings.ts';

/** What the window has for sources that are still being written. */
export function startFollowing(services: WindowServices): { handlers: Handlers<FollowMethods>; close(): void } {
  const following = new Following(services.hosts, services.history);
  const recordings = new Recordings(services);
  const state = new Observable<FollowingState>({ sources: {}, recordings: {} });
  following.statuses.subscribe((sources) => state.set({ ...state.value, sources }));
  recordings.statuses.subscribe((now) => state.set({ ...state.value, recordings: now }));
  return {
    handlers: {
      ...actionsHandlers(services),
      'following.watch': (_none, context) => state.stream(context),
      'following.set': ({ sourceId, ...changes }, { signal }) => following.set(sourceId, changes, signal),
      'following.stop': ({ sourceId }) => following.stop(sourceId),
      'following.shown': ({ sourceId, key }) => following.shown(sourceId, key),
      async 'recording.start'(request, { signal }) {
        await following.set(request.sourceId, {}, signal);
        await recordings.start(request);
      },
      'recording.stop': ({ sourceId }) => recordings.stop(sourceId),
    },
    close() {
      recordings.close();
      following.close();
    },
  };
}
