import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseExpression } from './parse.ts';
import { ExpressionError, quoteVariable } from './syntax.ts';

function bracketed(node) {
  switch (node.kind) {
    case 'binary':
      return `(${bracketed(node.left)}${node.operator}${bracketed(node.right)})`;
    case 'negate':
      return `(-${bracketed(node.operand)})`;
    case 'index':
      return `${bracketed(node.operand)}[${node.index}]`;
    case 'compose':
      return `{${node.parts.map(bracketed)}}`;
    case 'list':
      return `[${node.items.map(bracketed)}]`;
    case 'call':
      return `${node.name}(${node.args.map(({ name, value }) => (name ? `${name}=` : '') + bracketed(value))})`;
    default:
      return node.name ?? JSON.stringify(node.value);
  }
}

test.each([
  ['a+b%c', '((a+b)%c)'],
  ['a-b-c', '((a-b)-c)'],
  ['a/b*c+d', '(((a/b)*c)+d)'],
  ['a^b^c', '(a^(b^c))'],
  ['-x^2', '((-x)^2)'],
  ['2^-x', '(2^(-x))'],
  ['-v[0]', '(-v[0])'],
  ['t[1][2]', 't[1][2]'],
  ['2D_field*1e-3 + .5 + 2.', '(((2D_field*0.001)+0.5)+2)'],
  ['f(m, [1,3:5,10:14:2], how="x")', 'f(m,[1,3,4,5,10,12,14],how="x")'],
  ['{a, b,\r\n\tc} # a comment', '{a,b,c}'],
  ['recenter(a, “zonal”) − on', '(recenter(a,"zonal")-1)'],
  ['<mesh/ireg> + <my var> + <vel[0]> + <ADMBASE::alp>', '(((mesh/ireg+my var)+vel[0])+ADMBASE::alp)'],
])('%s groups as %s', (text, expected) => {
  expect(bracketed(parseExpression(text))).toBe(expected);
});

test.each([
  ['<[-1]id:d>', { time: { unit: 'index', value: -1, relative: true } }],
  ['<[#3]:d>', { time: { unit: 'index', value: 3, relative: false } }],
  ['<a.silo[200]c:d>', { file: 'a.silo', time: { unit: 'cycle', value: 200, relative: false } }],
  ['<dir/B_* database[1.5]td:d>', { file: 'dir/B_* database', time: { unit: 'time', value: 1.5, relative: true } }],
  ['</run/a.vtk@far:d>', { file: '/run/a.vtk', host: 'far' }],
  ['<C:\\run\\a.vtk:d>', { file: 'C:\\run\\a.vtk' }],
])('%s names another file or time', (text, elsewhere) => {
  expect(parseExpression(text)).toMatchObject({ name: 'd', elsewhere });
});

test.each([
  ['a + * b', 4, 'Expected a number'],
  ['sin(a', 5, 'It ends where ")"'],
  ['a > 3', 2, '">" means nothing'],
  ['a%b%c', 3, 'Expected an operator'],
  ['[1,2]', 0, 'Expected a number'],
  ['1 + <[0]:d>', 4, 'does not name a time'],
  ['f([1:999999999])', 3, 'limit'],
  ['('.repeat(5000), 201, 'limit'],
])('fault %# is placed', (text, start, message) => {
  expect(() => parseExpression(text)).toThrow(
    expect.objectContaining({ message: expect.stringContaining(message), span: expect.objectContaining({ start }) }),
  );
});

test('any name can be quoted', () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1, unit: fc.constantFrom(...'a1e_ <>[]:@/\\.-é') }), (name) => {
      expect(parseExpression(quoteVariable(name))).toEqual({
        kind: 'variable',
        name,
        start: 0,
        end: expect.any(Number),
      });
    }),
    { seed: 3, numRuns: 2000 },
  );
});

test('any text parses or has a fault within it', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'ab12.e+-*^%(){}[],:<>"= \\') }), (text) => {
      try {
        return parseExpression(text).end <= text.length;
      } catch (error) {
        return error instanceof ExpressionError && error.span.end <= text.length;
      }
    }),
    { seed: 4, numRuns: 5000 },
  );
});
