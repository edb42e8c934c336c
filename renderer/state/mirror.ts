import type { StoreApi } from 'zustand';
import type { AppMethods } from '../../shared/protocol/app.ts';
import { app } from '../connection.ts';
import { useAppState, useQuestions } from './app-state.ts';
import { useHosts } from './hosts.ts';
import { useProfiles } from './profiles.ts';
import { reuseUnchanged } from './reuse.ts';
import { useScene } from './scene.ts';

type Watch = 'scene.watch' | 'app.watch' | 'hosts.watch' | 'profiles.watch' | 'questions.watch';

function mirror<Name extends Watch, State>(
  method: Name,
  store: StoreApi<State>,
  toState: (item: AppMethods[Name]['item']) => State,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const onItem = (item: AppMethods[Name]['item']): void => {
      store.setState(reuseUnchanged(store.getState(), toState(item)), true);
      resolve();
    };
    app.call(method, null, { onItem }).catch(reject);
  });
}

/** Keeps the stores equal to the main process's state. Resolves once each has its first value. */
export async function mirrorMainProcess(): Promise<void> {
  await Promise.all([
    mirror('scene.watch', useScene, (state) => state),
    mirror('app.watch', useAppState, (state) => state),
    mirror('hosts.watch', useHosts, (hosts) => ({ hosts })),
    mirror('profiles.watch', useProfiles, (state) => state),
    mirror('questions.watch', useQuestions, (questions) => ({ questions })),
  ]);
}
