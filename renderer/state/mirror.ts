import type { StoreApi } from 'zustand';
import type { AppMethods } from '../../shared/protocol/app.ts';
import { app } from '../connection.ts';
import { useAppState, useQuestions } from './app-state.ts';
import { useFollowing } from './following.ts';
import { useHosts } from './hosts.ts';
import { useProfiles } from './profiles.ts';
import { reuseUnchanged } from './reuse.ts';
import { receiveScene } from './scene.ts';

type Watch = Extract<keyof AppMethods, `${string}.watch`>;

function watch<Name extends Watch>(method: Name, receive: (item: AppMethods[Name]['item']) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    app.call(method, null, { onItem: (item) => resolve(receive(item)) }).catch(reject);
  });
}

function replace<State>(store: StoreApi<State>, state: State): void {
  store.setState(reuseUnchanged(store.getState(), state), true);
}

/** Keeps the stores equal to the main process's state. Resolves once each has its first value. */
export async function mirrorMainProcess(): Promise<void> {
  await Promise.all([
    watch('scene.watch', receiveScene),
    watch('app.watch', (state) => replace(useAppState, state)),
    watch('following.watch', (state) => replace(useFollowing, state)),
    watch('hosts.watch', (hosts) => replace(useHosts, { hosts })),
    watch('profiles.watch', (state) => replace(useProfiles, state)),
    watch('questions.watch', (questions) => replace(useQuestions, { questions })),
  ]);
}
