import { create } from 'zustand';
import type { SourceAddress } from '../../shared/protocol/app.ts';

export type OpenDialog =
  /** With `replacing`, the file that is picked takes the place of that source. */
  | { kind: 'files'; start?: SourceAddress; replacing?: string }
  | { kind: 'engine'; host: string }
  | { kind: 'cycle-images'; sourceId: string }
  | { kind: 'jobs'; host?: string }
  | { kind: 'settings' | 'plugins' | 'logs' }
  | { kind: 'expressions' | 'color-tables' | 'save-window' | 'export' | 'export-horizons' | 'palette' | 'about' };

interface DialogState {
  dialog?: OpenDialog;
  /** The profile editor, which may lie over another dialog. */
  profiles?: { host?: string };
}

export const useDialogs = create<DialogState>(() => ({}));

export const openDialog = (dialog: OpenDialog): void => useDialogs.setState({ dialog });
export const closeDialog = (): void => useDialogs.setState({ dialog: undefined });
export const editProfiles = (host?: string): void => useDialogs.setState({ profiles: { host } });
