import { expect, test } from 'vitest';
import { sourceInfo } from '../scene/testing/source-info.ts';
import { checkExpression, variablesOf } from './variables.ts';

const info = sourceInfo();
const kinds = (definition) =>
  variablesOf(info, [{ name: 'e', definition }])
    .filter(({ name }) => name === 'e')
    .map(({ kind }) => kind);

test.each([
  ['velocity*velocity', ['scalar']],
  ['density*velocity', ['vector']],
  ['{density, density}', ['vector']],
  ['{velocity, velocity, velocity}', []],
  ['{velocity, velocity, velocity}[1]', ['vector']],
  ['curl(velocity)', ['vector']],
  ['curl(wind)', ['scalar']],
  ['velocity_magnitude', ['scalar']],
  ['conn_cmfe(<[-1]id:velocity>, mesh)', ['vector']],
  ['conn_cmfe(<other.vtk:B>, mesh)', ['scalar', 'vector']],
  ['magnitude(conn_cmfe(<other.vtk:B>, mesh))', ['scalar']],
  ['missing + 1', []],
])('%s plots as %j', (definition, expected) => {
  expect(kinds(definition)).toEqual(expected);
});

test.each([
  ['1 + densty', 'densty', 'There is no variable', 'Did you mean "density"?'],
  ['2*gradiant(density)', 'gradiant', 'no function', 'Did you mean "gradient"?'],
  ['cross(velocity, density)', 'density', 'needs a vector, not a scalar', undefined],
  ['1 + velocity[3]', 'velocity[3]', '0 to 2', undefined],
  ['density*wind', 'density*wind', 'different meshes', expect.stringContaining('pos_cmfe')],
  ['matvf(density, 1)', 'density', 'a material variable', undefined],
  ['density - <[0]i:density>', '<[0]i:density>', 'cannot be used directly', expect.stringContaining('conn_cmfe')],
])('the fault in %s is at %s', (definition, place, message, hint) => {
  const fault = checkExpression({ name: 'e', definition }, [], info)!;
  expect(definition.slice(fault.start, fault.end)).toBe(place);
  expect(fault).toMatchObject({ message: expect.stringContaining(message), hint });
});

test('a circle of definitions is named, but a file variable can be redefined by itself', () => {
  expect(checkExpression({ name: 'a', definition: 'b' }, [{ name: 'b', definition: 'a+1' }], info)?.message).toContain(
    'a → b → a',
  );
  expect(checkExpression({ name: 'density', definition: 'density*1000' }, [], info)).toBeUndefined();
});

test('definitions that each use the one before twice do not blow up', () => {
  const doubling = Array.from({ length: 60 }, (_, i) => ({ name: `e${i + 1}`, definition: `e${i}+e${i}` }));
  const names = variablesOf(info, [{ name: 'e0', definition: 'density' }, ...doubling]).map(({ name }) => name);
  expect(names).toContain('e60');
});
