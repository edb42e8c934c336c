import type { ProfileMethods } from '../../shared/protocol/profiles.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import type { ProfileStore } from './store.ts';

export function profileHandlers(store: ProfileStore): Handlers<ProfileMethods> {
  return {
    'profiles.watch': (_, context) => store.state.stream(context),
    'profiles.reload': () => store.reload(),
    'profiles.save': ({ profile, replaces }) => store.save(profile, replaces),
    'profiles.delete': ({ name }) => store.delete(name),
    'profiles.revert': ({ name }) => store.revert(name),
    'profiles.import': async ({ fileName, bytes }) => ({ names: await store.import(bytes, fileName) }),
    'profiles.exportToVisit': async ({ profile }) => ({ path: await store.exportToVisit(profile) }),
  };
}
