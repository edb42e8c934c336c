import { expect, test } from 'vitest';
import { baseName, folderOf, joinPath, stemOf } from './paths.ts';

test.each([
  ['/run/a b/disc.pvd', '/run/a b', 'disc.pvd'],
  ['/disc.pvd', '/', 'disc.pvd'],
  ['/run/back\\slash.vtk', '/run', 'back\\slash.vtk'],
  ['C:\\run\\disc.pvd', 'C:\\run', 'disc.pvd'],
  ['C:\\disc.pvd', 'C:\\', 'disc.pvd'],
  ['~/disc_*.vtk database', '~', 'disc_*.vtk database'],
])('%s comes apart and goes together again', (path, folder, name) => {
  expect([folderOf(path), baseName(path)]).toEqual([folder, name]);
  expect(joinPath(folder, name)).toBe(path);
});

test.each([
  ['/run/disc_*.vtk database', 'disc'],
  ['/run/rho.xyz.h5', 'rho.xyz'],
  ['', 'farglass'],
])('files saved from "%s" start with %s', (path, stem) => expect(stemOf(path)).toBe(stem));
