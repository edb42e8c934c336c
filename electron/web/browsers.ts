import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Resolves with whether a browser could be asked to open the page. */
export function openInDefaultBrowser(url: string): Promise<boolean> {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...args] = openers[process.platform] ?? [process.env.BROWSER || 'xdg-open'];
  return new Promise((resolve) => {
    const child = spawn(program, [...args, url], { stdio: 'ignore', detached: true });
    child.on('error', () => resolve(false));
    child.on('exit', (status) => resolve(status === 0));
    child.unref();
  });
}

/** A browser of the Chromium family, which can draw with no window. */
export function findChromium(env = process.env, platform = process.platform): string | undefined {
  if (env.FARGLASS_CHROMIUM) return env.FARGLASS_CHROMIUM;
  const inEach = (folders: (string | undefined)[], names: string[]): string[] =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? [join(folder, name)] : [])));
  const candidates: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: inEach(
      ['/Applications', env.HOME && join(env.HOME, 'Applications')],
      ['Google Chrome', 'Chromium', 'Microsoft Edge'].map((name) => `${name}.app/Contents/MacOS/${name}`),
    ),
    win32: inEach(
      [env.ProgramFiles, env['ProgramFiles(x86)'], env.LOCALAPPDATA],
      ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'],
    ),
  };
  const onPath = inEach(env.PATH?.split(delimiter) ?? [], [
    'chromium',
    'chromium-browser',
    'google-chrome',
    'google-chrome-stable',
    'microsoft-edge',
  ]);
  return [...(candidates[platform] ?? []), ...onPath].find((path) => existsSync(path));
}

/** Chromium takes one such list. The address bar's menus are pages of their own, which cost 2 s of CPU time a window. */
const UNUSED_FEATURES = [
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'SpareRendererForSitePerProcess'],
  ...['AimEnabled', 'MediaRouter', 'NetworkTimeServiceQuerying', 'OptimizationHints', 'PaintHolding'],
];

/** Software WebGL, so that pictures repeat exactly and need no GPU, and no traffic of the browser's own. */
export const QUIET_SOFTWARE_FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  // Only WebGL needs the emulated GPU. Sending the rest of the page through it doubles the time.
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-accelerated-2d-canvas',
  `--disable-features=${UNUSED_FEATURES.join(',')}`,
  '--no-first-run',
  '--no-proxy-server',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];
