import { useWindowEvent } from '@mantine/hooks';
import { ACTIONS, type Action, type ActionId } from '../../shared/actions.ts';
import { isAnyDialogOpen } from '../common/Dialog.tsx';
import { runAction } from './actions.ts';

const IS_MAC = navigator.userAgent.includes('Mac');
const TYPING = 'input:not([type=checkbox], [type=radio]), textarea, [contenteditable=true]';
const STEERED_BY_LETTERS = `${TYPING}, select, [role=menu], [role=menubar]`;

export function shortcutLabel({ shortcut }: Action): string | undefined {
  if (!IS_MAC) return shortcut?.replace('Mod', 'Ctrl');
  return shortcut?.replace('Mod+', '⌘').replace('Shift+', '⇧').replace('Delete', '⌫');
}

function shortcutOf(event: KeyboardEvent): string {
  const key = IS_MAC && event.key === 'Backspace' ? 'Delete' : event.key;
  const [mod, other] = IS_MAC ? [event.metaKey, event.ctrlKey] : [event.ctrlKey, event.metaKey];
  const parts = [(other || event.altKey) && 'Other', mod && 'Mod', event.shiftKey && 'Shift'];
  return [...parts.filter(Boolean), key?.length === 1 ? key.toUpperCase() : key].join('+');
}

const focusIsIn = (selector: string): boolean => !!document.activeElement?.closest(selector);
const isTextEdit = (id: ActionId): boolean => (id === 'undo' || id === 'redo') && focusIsIn(TYPING);

/** Runs the actions that keys, or the desktop's own menus, ask for. */
export function useShortcuts(): void {
  useWindowEvent('keydown', (event) => {
    const pressed = shortcutOf(event);
    const action = ACTIONS.find(({ shortcut }: Action) => shortcut === pressed);
    if (!action || event.defaultPrevented || isAnyDialogOpen() || isTextEdit(action.id)) return;
    if (!pressed.startsWith('Mod') && focusIsIn(STEERED_BY_LETTERS)) return;
    event.preventDefault();
    runAction(action.id);
  });
  useWindowEvent('farglass-action', (event) => {
    const id = (event as CustomEvent<ActionId>).detail;
    if (isTextEdit(id)) document.execCommand(id);
    else if (!isAnyDialogOpen() || id === 'quit') runAction(id);
  });
}
