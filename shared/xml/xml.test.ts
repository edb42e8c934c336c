import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FarglassError } from '../errors.ts';
import { encodingWarning } from './encoding.ts';
import { MAX_SETTINGS_BYTES, readXml } from './read.ts';
import { writeXml } from './write.ts';

const file = (body: string) => `<?xml version="1.0"?>\n<Object name="Root">\n${body}\n</Object>\n`;
const tokens = (type: string, value: string) =>
  (readXml(file(`<Field name="a" type="${type}">${value}</Field>`), 'f.xml').children[0] as any).tokens;

describe('values', () => {
  test.each([
    ['a  b', 'a b'],
    ['"a  b"', 'a  b'],
    ['-C "a b"', '-C a b'],
    ['"unclosed quote', 'unclosed quote'],
    ['=\\> \\<x\\"y', '=> <x"y'],
    ['&lt;account&gt; &amp;quot;x', '<account> x'],
    ['make && run > log', 'make && run > log'],
    ['C:\\visit\\\\x\\', 'C:\\visit\\\\x\\'],
    ['<![CDATA[a<b]]><!-- why -->c', 'a<bc'],
    ['Z&#252;rich', 'Zürich'],
  ])('the string %s', (written, read) => expect(tokens('string', written)).toEqual([read]));

  test('lists', () => {
    expect(tokens('stringVector', '  "-l" bare "" "two words" ')).toEqual(['-l', 'bare', '', 'two words']);
    expect(tokens('intVector', '1\r\n2\t3')).toEqual(['1', '2', '3']);
  });
});

describe('repair', () => {
  const clean = file('<Field name="a" type="int">1</Field><Field name="b" type="string"></Field>');
  test.each([
    ['a blank line first', `\n${clean}`],
    ['no declaration', clean.replace(/^.*\n/, '')],
    ['comments', clean.replaceAll('\n', '<!-- <Field name="x"> -->\n')],
    ['a closing tag with a backslash', clean.replace('</Field>', '<\\Field>')],
    ['a misspelt closing tag', clean.replace('</Field>', '</Feild>')],
    ['other quotes and order', clean.replace('name="a" type="int"', "type='int'\nname='a'")],
    ['a self-closing field', clean.replace('"string"></Field>', '"string"/>')],
    ['text after the end', `${clean}\x1a<junk`],
  ])('%s', (_, text) => expect(readXml(text, 'f.xml')).toEqual(readXml(clean, 'f.xml')));

  test('UTF-16 with a mark', () => {
    expect(readXml(Buffer.from(`\ufeff${clean}`, 'utf16le'), 'f.xml')).toEqual(readXml(clean, 'f.xml'));
  });

  test('a declared encoding is honoured, and a guess is reported', () => {
    const bytes = (text) => Buffer.from(text.replace('"string">', '"string">\xc4\xe0'), 'latin1');
    const declared = bytes(clean.replace('?>', ' encoding="windows-1251"?>'));
    expect(readXml(declared, 'f.xml').children[1]).toMatchObject({ tokens: ['Да'] });
    expect(encodingWarning(declared, 'f.xml')).toBeUndefined();
    expect(encodingWarning(bytes(clean), 'f.xml')).toContain('f.xml is not UTF-8');
  });

  test('a file cut at any place is refused by name', () => {
    for (let length = 0; length < clean.trimEnd().length; length++) {
      expect(() => readXml(clean.slice(0, length), 'f.xml')).toThrow(/^f\.xml/);
    }
  });

  test('entities that a file declares are not expanded', () => {
    const text = `<!DOCTYPE x [<!ENTITY e "grown">]>${file('<Field name="a" type="string">&e;</Field>')}`;
    expect(readXml(text, 'f.xml').children).toEqual([{ name: 'a', type: 'string', tokens: ['&e;'] }]);
  });

  test('size', () => {
    expect(() => readXml(new Uint8Array(MAX_SETTINGS_BYTES + 1), 'f.xml')).toThrow('the limit is 4 MB');
    expect(tokens('doubleVector', '0.125 '.repeat(500_000))).toHaveLength(500_000);
    for (const piece of ['<a', '<', '<a "', '<!--', '<Object>', '<![CDATA[']) {
      expect(() => readXml(file(piece.repeat(100_000)), 'f.xml')).toThrow(FarglassError);
    }
    expect(() => readXml(`<${'a'.repeat(1_000_000)}`, 'f.xml')).toThrow(FarglassError);
  });
});

describe('writing', () => {
  test("follows VisIt's layout", () => {
    const children = [
      { name: 'a', type: 'string', tokens: ['x <y>'] },
      { name: 'b', type: 'stringVector', tokens: ['ssh', '-C'] },
      { name: 'c', type: 'doubleArray', tokens: ['1', '2'] },
    ];
    expect(writeXml({ name: 'Root', children })).toBe(
      file(`    <Field name="a" type="string">"x &lt;y&gt;"</Field>
    <Field name="b" type="stringVector">"ssh" "-C" </Field>
    <Field name="c" type="doubleArray" length="2">1 2 </Field>`),
    );
  });

  test('any text comes back', () => {
    const unit = fc.constantFrom(
      ...'a "\'\\<>&;#\n\tü ',
      '&amp;',
      '&quot;',
      '&lt;',
      '&#65;',
      'amp;',
      '</Field>',
      '<!--',
    );
    const text = fc.string({ unit });
    fc.assert(
      fc.property(text, fc.array(text), (one, many) => {
        const children = [
          { name: 'a', type: 'string', tokens: [one] },
          { name: 'b', type: 'stringVector', tokens: many },
        ];
        expect(readXml(writeXml({ name: 'Root', children }), 'f.xml').children).toEqual(children);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
