import { create } from 'zustand';
import type { SceneState } from '../../shared/protocol/app.ts';
import { applyCommand } from '../../shared/scene/apply.ts';
import type { Command } from '../../shared/scene/commands.ts';
import { emptyScene, type Scene } from '../../shared/scene/document.ts';
import { app } from '../connection.ts';
import { attempt } from './notices.ts';
import { reuseUnchanged } from './reuse.ts';

/** Applying one of these twice changes nothing more, so it can be shown before the main process has answered. */
const SHOWN_AT_ONCE = new Set<Command['type']>(['updatePlot', 'updateOperator', 'updateView', 'setTime']);

let confirmed: SceneState = { scene: emptyScene(), canUndo: false, canRedo: false };
const unanswered = new Set<Command>();

/** A mirror of the main process's scene. Parts that did not change keep their identity. */
export const useScene = create<SceneState>(() => confirmed);

export const currentScene = (): Scene => useScene.getState().scene;

function publish(): void {
  let { scene } = confirmed;
  for (const command of unanswered) {
    try {
      scene = applyCommand(scene, command).scene;
    } catch {
      // The main process refuses it too, and says why.
    }
  }
  useScene.setState(reuseUnchanged(useScene.getState(), { ...confirmed, scene }), true);
}

export function receiveScene(state: SceneState): void {
  confirmed = state;
  publish();
}

/** Resolves with the id of what each command made. Steps in a row with one `mergeKey` undo together. */
export async function applyCommands(commands: Command[], mergeKey?: string): Promise<(string | null)[]> {
  return (await app.call('scene.apply', { commands, mergeKey })).ids;
}

/** Sends one command, and shows a notice if it is refused. */
export function edit(command: Command, mergeKey?: string): void {
  const answered = applyCommands([command], mergeKey);
  attempt(answered);
  if (!SHOWN_AT_ONCE.has(command.type)) return;
  const settle = (): void => {
    unanswered.delete(command);
    publish();
  };
  unanswered.add(command);
  publish();
  answered.then(settle, settle);
}
