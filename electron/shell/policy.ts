import type { MenuItemConstructorOptions } from 'electron';
import { ACTIONS, type Action, MENUS } from '../../shared/actions.ts';

/* The shell's decisions, apart from Electron so that they can be tested without it. */

export const WEB_PREFERENCES = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  // The spell checker downloads dictionaries.
  spellcheck: false,
  // Transfers and movies go on while the window is covered.
  backgroundThrottling: false,
} as const;

/** The window may reload its own page and go nowhere else. */
export const mayNavigate = (target: string, appUrl: string): boolean => target.split(/[?#]/)[0] === appUrl;

export const mayGrant = (permission: string): boolean => permission === 'clipboard-sanitized-write';

/** An app that was started from an icon has not been through the user's shell profile. Windows has none to miss. */
export const missesShellProfile = (env: NodeJS.ProcessEnv, platform: NodeJS.Platform): boolean =>
  platform !== 'win32' && !env.TERM;

/** What ssh, npm and the user's Python need of that profile. */
export function fromShellProfile(variables: Record<string, string>): Record<string, string> {
  const wanted = /^(PATH|SSH_AUTH_SOCK|KRB5\w+|PYTHONPATH|VISITUSERHOME|FARGLASS_\w+)$/;
  return Object.fromEntries(Object.entries(variables).filter(([name]) => wanted.test(name)));
}

interface LaunchArguments {
  sources: string[];
  sshConfig?: string;
}

/** `argv` starts with the executable and, when not packaged, also holds the app's folder. Chromium adds flags of its own. */
export function launchArguments(argv: string[], packaged: boolean): LaunchArguments {
  const words = argv.slice(1);
  const divider = words.includes('--') ? words.indexOf('--') : words.length;
  const flags = words.slice(0, divider);
  const sources = [...flags.filter((word) => !word.startsWith('-')), ...words.slice(divider + 1)];
  return {
    sources: sources.slice(packaged ? 0 : 1),
    sshConfig: flags.find((word) => word.startsWith('--ssh-config='))?.slice('--ssh-config='.length),
  };
}

export function menuTemplate(platform: NodeJS.Platform, run: (id: string) => void): MenuItemConstructorOptions[] {
  const isMac = platform === 'darwin';
  const separator = { type: 'separator' } as const;
  const itemsOf = ({ id, label, shortcut, divided }: Action): MenuItemConstructorOptions[] => {
    // macOS always registers an accelerator, which would take a plain key away from text fields.
    const accelerator = shortcut?.includes('Mod') || !isMac ? acceleratorOf(shortcut) : undefined;
    return [...(divided ? [separator] : []), { label, accelerator, registerAccelerator: false, click: () => run(id) }];
  };
  const roles: Partial<Record<string, MenuItemConstructorOptions[]>> = {
    Edit: [separator, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
    View: [separator, { role: 'resetZoom' }, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'togglefullscreen' }],
  };
  const menus = MENUS.map((label) => {
    const actions = (ACTIONS as readonly Action[]).filter(
      ({ id, menu }) => menu === label && !(isMac && id === 'quit'),
    );
    return { label, submenu: [...actions.flatMap(itemsOf), ...(roles[label] ?? [])] };
  });
  return [...(isMac ? [{ role: 'appMenu' } as const] : []), ...menus.filter(({ submenu }) => submenu.length > 0)];
}

function acceleratorOf(shortcut?: string): string | undefined {
  return shortcut?.replace('Mod', 'CmdOrCtrl').replace(/Arrow(?=\w)/, '');
}

export function actionScript(id: string): string {
  return `window.dispatchEvent(new CustomEvent('farglass-action', { detail: ${JSON.stringify(id)} }))`;
}
