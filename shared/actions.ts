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
  { id: 'reload-source', label: 'Read the Source Again', menu: 'File' },
  { id: 'open-session', label: 'Open Session…', menu: 'File', divided: true },
  { id: 'save-session', label: 'Save Session', menu: 'File', shortcut: 'Mod+S' },
  { id: 'save-window', label: 'Save Window…', menu: 'File', shortcut: 'Mod+Shift+S', divided: true },
  { id: 'export-database', label: 'Export Database…', menu: 'File' },
  { id: 'quit', label: 'Quit', menu: 'File', divided: true },

  { id: 'undo', label: 'Undo', menu: 'Edit', shortcut: 'Mod+Z' },
  { id: 'redo', label: 'Redo', menu: 'Edit', shortcut: 'Mod+Shift+Z' },
  { id: 'duplicate-plot', label: 'Duplicate Plot', menu: 'Edit', shortcut: 'Mod+D', divided: true },
  { id: 'toggle-selected', label: 'Switch Selected On or Off', menu: 'Edit', shortcut: 'H' },
  { id: 'delete-selected', label: 'Delete Selected', menu: 'Edit', shortcut: 'Delete' },
  { id: 'color-tables', label: 'Colour Tables…', menu: 'Edit', divided: true },
  { id: 'plugins', label: 'Plugins…', menu: 'Edit' },
  { id: 'settings', label: 'Settings…', menu: 'Edit' },
  { id: 'save-settings', label: 'Save Settings', menu: 'Edit' },

  { id: 'expressions', label: 'Expressions…', menu: 'Analyse', shortcut: 'Mod+E' },
  { id: 'queries', label: 'Queries', menu: 'Analyse', shortcut: 'Q' },
  { id: 'commands', label: 'Python Commands', menu: 'Analyse', shortcut: 'Mod+J' },
  { id: 'tool-camera', label: 'Navigate', menu: 'Analyse', shortcut: 'N', divided: true },
  { id: 'tool-pick', label: 'Pick', menu: 'Analyse', shortcut: 'K' },
  { id: 'tool-lineout', label: 'Lineout', menu: 'Analyse', shortcut: 'L' },

  { id: 'reset-camera', label: 'Reset Camera', menu: 'View', shortcut: 'R' },
  { id: 'toggle-perspective', label: 'Perspective On or Off', menu: 'View' },
  { id: 'view-settings', label: 'Annotations and Camera', menu: 'View' },
  { id: 'add-view', label: 'New View', menu: 'View', divided: true },
  { id: 'next-view', label: 'Next View', menu: 'View', shortcut: 'V' },
  { id: 'close-view', label: 'Close View', menu: 'View' },
  { id: 'theme-light', label: 'Light Theme', menu: 'View', divided: true },
  { id: 'theme-dark', label: 'Dark Theme', menu: 'View' },
  { id: 'theme-auto', label: 'System Theme', menu: 'View' },

  { id: 'play', label: 'Play or Pause', menu: 'Time', shortcut: 'P' },
  { id: 'previous-step', label: 'Previous Step', menu: 'Time', shortcut: ',' },
  { id: 'next-step', label: 'Next Step', menu: 'Time', shortcut: '.' },
  { id: 'first-step', label: 'First Step', menu: 'Time' },
  { id: 'last-step', label: 'Last Step', menu: 'Time' },
  { id: 'follow', label: 'Follow New Steps On or Off', menu: 'Time', divided: true },
  { id: 'cycle-images', label: 'Save an Image per Cycle…', menu: 'Time' },

  { id: 'host-profiles', label: 'Host Profiles…', menu: 'Hosts' },
  { id: 'start-engine', label: 'Start Engine…', menu: 'Hosts' },
  { id: 'jobs', label: 'Jobs…', menu: 'Hosts' },

  { id: 'palette', label: 'Command Palette…', menu: 'Help', shortcut: 'Mod+K' },
  { id: 'logs', label: 'Debug Logs…', menu: 'Help' },
  { id: 'about', label: 'Shortcuts and About', menu: 'Help' },
] as const satisfies readonly Action[];

export type ActionId = (typeof ACTIONS)[number]['id'];
