import { expect, test } from 'vitest';
import { ACTIONS } from '../../shared/actions.ts';
import {
  actionScript,
  fromShellProfile,
  launchArguments,
  mayGrant,
  mayNavigate,
  menuTemplate,
  missesShellProfile,
} from './policy.ts';

test('the window stays on its own page and gets no device', () => {
  const own = 'http://127.0.0.1:4000/secret/';
  expect(mayNavigate(`${own}#x`, own)).toBe(true);
  for (const other of ['http://127.0.0.1:4001/secret/', `${own}../`, 'file:///tmp/a.vtk'])
    expect(mayNavigate(other, own)).toBe(false);
  expect(['media', 'geolocation', 'openExternal'].filter(mayGrant)).toEqual([]);
});

test("sources are told from the app's folder and from Chromium's flags", () => {
  expect(launchArguments(['electron', '--inspect=0', '/app', '--ssh-config=/c', '--', '-odd.vtk'], false)).toEqual({
    sources: ['-odd.vtk'],
    sshConfig: '/c',
  });
  expect(launchArguments(['Farglass', '--original-process-start-time=1', 'a.vtu'], true).sources).toEqual(['a.vtu']);
});

test("a start from an icon takes the shell's PATH and agent, and nothing that steers Node or Electron", () => {
  expect(missesShellProfile({}, 'darwin')).toBe(true);
  expect(missesShellProfile({ TERM: 'xterm' }, 'linux')).toBe(false);
  expect(missesShellProfile({}, 'win32')).toBe(false);
  const kept = { PATH: '/opt/conda/bin', SSH_AUTH_SOCK: '/agent', FARGLASS_PYTHON: 'python3.12' };
  expect(fromShellProfile({ ...kept, NODE_OPTIONS: '-r x', ELECTRON_RUN_AS_NODE: '1', MANPATH: '/' })).toEqual(kept);
});

test.each(['linux', 'win32', 'darwin'])('every action is in the %s menus', (platform) => {
  const run = [];
  const menus = menuTemplate(platform, (id) => run.push(id));
  for (const item of menus.flatMap((menu) => menu.submenu ?? [])) item.click?.();
  if (menus[0].role === 'appMenu') run.push('quit');
  expect(run.sort()).toEqual(ACTIONS.map(({ id }) => id).sort());
});

test('an action reaches the page as an event', () => {
  const page = new EventTarget();
  let received;
  page.addEventListener('farglass-action', (event) => {
    received = event.detail;
  });
  new Function('window', actionScript('a\'"b'))(page);
  expect(received).toBe('a\'"b');
});
