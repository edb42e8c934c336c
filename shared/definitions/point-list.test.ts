import { expect, test } from 'vitest';
import { parsePointList } from './point-list.ts';

const read = (text) => parsePointList(Buffer.from(text), 'seeds.txt');

test.each([
  '0.5 -1 20\n3 4 5',
  '\ufeff# seeds\r\nx,y,z,id\r\n\r\n0.5,-1,2e1,a\r\n3,4,5,b\r\n,,,\r\n',
  '(0.5, -1, 2.0D+01)\r(3, 4, 5)',
  '0,5;-1;20\n3;4;5',
  '0,5\t-1\t20\n3\t4\t5',
])('%j gives the same points', (text) => {
  expect(read(text)).toEqual([0.5, -1, 20, 3, 4, 5]);
});

test('two columns lie in the plane, and a short line is named', () => {
  expect(read('1 2\n3 4')).toEqual([1, 2, 0, 3, 4, 0]);
  expect(() => read('1 2 3\n4 5')).toThrow('seeds.txt, line 2: expected 3 coordinates');
});
