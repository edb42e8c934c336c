import { create } from 'zustand';
import type { SceneState } from '../../shared/protocol/app.ts';
import type { Command } from '../../shared/scene/commands.ts';
import { emptyScene, type Scene } from '../../shared/scene/document.ts';
import { app } from '../connection.ts';
import { attempt } from './notices.ts';

/** A mirror of the main process's scene. Parts that did not change keep their identity. */
export const useScene = create<SceneState>(() => ({ scene: emptyScene(), canUndo: false, canRedo: false }));

export const currentScene = (): Scene => useScene.getState().scene;

/** Resolves with the id of what each command made. Steps in a row with one `mergeKey` undo together. */
export async function applyCommands(commands: Command[], mergeKey?: string): Promise<(string | null)[]> {
  return (await app.call('scene.apply', { commands, mergeKey })).ids;
}

/** Sends one command, and shows a notice if it is refused. */
export function edit(command: Command, mergeKey?: string): void {
  attempt(applyCommands([command], mergeKey));
}
