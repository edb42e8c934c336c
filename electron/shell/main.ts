import { setTimeout as delay } from 'node:timers/promises';
import { app, BrowserWindow, dialog, Menu, session } from 'electron';
import { shellEnv } from 'shell-env';
import { describeFailure, toFailure } from '../../shared/errors.ts';
import { startApp } from '../app/app.ts';
import { packagePath } from '../paths.ts';
import { takeStartupFlags, withoutStartupFlags } from '../settings/startup.ts';
import { parseSourceAddress } from '../source-address.ts';
import {
  actionScript,
  fromShellProfile,
  launchArguments,
  mayGrant,
  mayNavigate,
  menuTemplate,
  missesShellProfile,
  WEB_PREFERENCES,
} from './policy.ts';

const PROFILE_PATIENCE_MS = 5000;

async function takeShellProfile(): Promise<void> {
  if (!missesShellProfile(process.env, process.platform)) return;
  const variables = await Promise.race([shellEnv().catch(() => ({})), delay(PROFILE_PATIENCE_MS, {})]);
  Object.assign(process.env, fromShellProfile(variables));
}

async function run(): Promise<void> {
  const { sources, sshConfig } = launchArguments(takeStartupFlags(process.argv), app.isPackaged);
  const onLeftRunning = (message: string): void => void dialog.showMessageBoxSync({ type: 'warning', message });
  const starting = takeShellProfile().then(() => startApp({ sshConfig, onQuit: () => app.quit(), onLeftRunning }));
  const open = (source: string, directory?: string): void =>
    void starting.then(
      (farglass) => farglass.open(parseSourceAddress(source, directory)),
      () => undefined,
    );
  for (const source of sources) open(source);
  // macOS sends the file that started the app before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });

  const [farglass] = await Promise.all([starting, app.whenReady()]);
  session.defaultSession.setPermissionRequestHandler((_page, permission, answer) => answer(mayGrant(permission)));
  session.defaultSession.setPermissionCheckHandler((_page, permission) => mayGrant(permission));

  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 560,
    webPreferences: { ...WEB_PREFERENCES, preload: packagePath('dist/preload.cjs') },
  });
  const page = window.webContents;
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  const stayHere = (event: Electron.Event<{ url: string }>): void => {
    if (!mayNavigate(event.url, farglass.url)) event.preventDefault();
  };
  page.on('will-frame-navigate', stayHere);
  page.on('will-redirect', stayHere);
  // The scene lives in this process, so a crashed page costs only a reload.
  page.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom' || reason === 'killed') page.reload();
  });
  const template = menuTemplate(process.platform, (id) => void page.executeJavaScript(actionScript(id), true));
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));

  app.on('second-instance', (_event, argv, directory) => {
    for (const source of launchArguments(withoutStartupFlags(argv), app.isPackaged).sources) open(source, directory);
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void farglass.close().finally(() => app.exit());
  });
  await window.loadURL(farglass.url);
}

if (app.requestSingleInstanceLock()) {
  // Without this, a machine with no usable GPU gets no WebGL at all. Only our own page is ever loaded.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader');
  run().catch((error: unknown) => {
    dialog.showErrorBox('Farglass could not start', describeFailure(toFailure(error)));
    app.exit(1);
  });
} else {
  app.quit();
}
