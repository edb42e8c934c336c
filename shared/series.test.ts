import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compareNames, groupSeries, matchesGlob, seriesMembers, seriesOfName } from './series.ts';

const grouped = (...names: string[]) =>
  groupSeries(names)
    .map(({ name, count }) => (count ? `${name} (${count})` : name))
    .sort();

it('groups by the last number outside the extension', () => {
  expect(grouped('a_1.vtu', 'a_10.vtu', 'a_1.h5', 'a_2.h5', 'b.h5', 'dump.0010', 'dump.0020', 'c7.3d')).toEqual([
    'a_*.h5 database (2)',
    'a_*.vtu database (2)',
    'b.h5',
    'c7.3d',
    'dump.* database (2)',
  ]);
});

it('uses the number before where the last never changes', () => {
  expect(grouped('s-001.0000.vtu', 's-002.0000.vtu')).toEqual(['s-*.0000.vtu database (2)']);
});

it('leaves indexes and the files of one Carpet output alone', () => {
  const names = ['a1.pvd', 'a2.pvd', 'rho.file_0.h5', 'rho.file_1.h5'];
  expect(grouped(...names)).toEqual(names);
});

it('orders members by value', () => {
  expect(seriesMembers('a*.vtk database', ['a10.vtk', 'a9.vtk', 'a_old.vtk'])).toEqual(['a9.vtk', 'a10.vtk']);
  expect(seriesMembers('t*.vtk', ['t0.5.vtk', 't0.25.vtk', 't1.vtk'])).toEqual(['t0.25.vtk', 't0.5.vtk', 't1.vtk']);
  expect(seriesMembers('*', ['b', '.partial', 'a[1]'])).toEqual(['a[1]', 'b']);
  expect(['b1', 'A10', 'a2', 'a'].sort(compareNames)).toEqual(['a', 'a2', 'A10', 'b1']);
});

it('loses no file, and every series opens as many as it counts', () => {
  const name = fc.stringMatching(/^[ab][012]{0,2}_?[01]?\.(h5|vtu)$/);
  fc.assert(
    fc.property(fc.uniqueArray(name, { maxLength: 30, size: 'max' }), (names) => {
      const reached = groupSeries(names).flatMap(({ name, count }) => {
        const members = count ? seriesMembers(name, names) : [name];
        expect(members).toHaveLength(count ?? 1);
        return members;
      });
      expect(new Set(reached)).toEqual(new Set(names));
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('matches a glob as the same regular expression does', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[ab*?]{0,6}$/), fc.stringMatching(/^[ab*]{0,6}$/), (pattern, name) => {
      expect(matchesGlob(pattern, name)).toBe(
        new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`).test(name),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('a numbered file on its own belongs to a series, unless it is an index or its number is part of a word', () => {
  const names = ['out.cycle_000100.root', 'run2.pvd', 'run2.visit', 'curv2d.silo', 'mesh.h5'];
  expect(names.flatMap((name) => seriesOfName(name) ?? [])).toEqual(['out.cycle_*.root database']);
});
