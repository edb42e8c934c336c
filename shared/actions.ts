export const MENUS = ['File', 'Edit', 'Analyse', 'View', 'Time', 'Hosts', 'Help'] as const;

export interface Action {
  id: string;
  label: string;
  menu: (typeof MENUS)[number];
  /** Keys joined by `+`; `Mod` is Command on macOS and Control elsewhere. The page handles the keys itself. */
  shortcut?: string;
  /** Starts a new section of its menu. */
  divided?: boolean;
}

/** Everything in the menus and the command palette, in menu order. */
export const ACTIONS = [
  { id: 'open', label: 'Open…', menu: 'File', shortcut: 'Mod+O' },
  { id: 'open-sample', label: 'Open the Sample', menu: 'File' },
  { id: 'open-session', label: 'Open Session…', menu: 'File', divided: true },
  { id: 'save-session', label: 'Save Session', menu: 'File', shortcut: 'Mod+S' },
  { id: 'save-window', label: 'Save Window…', menu: 'File', shortcut: 'Mod+Shift+S', divided: true },
  { id: 'export-database', label: 'Export Database…', menu: 'File' },
  { id: 'quit', label: 'Quit', menu: 'File', divided: true },
  { id: 'undo', label: 'Undo', menu: 'Edit', shortcut: 'Mod+Z' },
  { id: 'redo', label: 'Redo', menu: 'Edit', shortcut: 'Mod+Shift+Z' },
] as const satisfies readonly Action[];

export type ActionId = (typeof ACTIONS)[number]['id'];
