import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../e2e/support/cli.ts';
import { parseSourceAddress } from './source-address.ts';

test.each([
  ['a.vtk', 'localhost', '/run/a.vtk'],
  ['localhost:a.vtk', 'localhost', '/run/a.vtk'],
  ['./12:30.vtk', 'localhost', '/run/12:30.vtk'],
  ['darwin:', 'darwin', '~'],
  ['UDel - Caviness:out/a:b.vtk', 'UDel - Caviness', 'out/a:b.vtk'],
  ['me@[::1]:/a', 'me@::1', '/a'],
])('%s', (text, host, path) => {
  expect(parseSourceAddress(text, '/run', 'linux')).toEqual({ host, path });
});

test('a drive letter, or a file that is really there, names no host', () => {
  expect(parseSourceAddress('C:\\run\\a.vtk', '/run', 'win32').host).toBe('localhost');
  const folder = scratchFolder();
  writeFileSync(join(folder, 't=12:30.vtk'), '');
  expect(parseSourceAddress('t=12:30.vtk', folder)).toEqual({ host: 'localhost', path: join(folder, 't=12:30.vtk') });
});
