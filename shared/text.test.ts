import { expect, test } from 'vitest';
import { decodeText, suggest } from './text.ts';

const text = 'Zürich – 1\r\n';
const little = Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE', little],
  ['UTF-16LE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('%s reads as the same text', (_name, bytes) => {
  expect(decodeText(bytes)).toBe(text);
});

test('bytes that are not UTF-8 are taken as Western European', () => {
  expect(decodeText(Buffer.from('Zürich', 'latin1'))).toBe('Zürich');
});

test('a near name is suggested, and otherwise the choices are listed', () => {
  expect(suggest('qurey', ['query', 'render'])).toBe('Did you mean "query"?');
  expect(suggest('RHO', ['rho', 'p'])).toBe('Did you mean "rho"?');
  expect(suggest('entropy', ['rho', 'p'])).toBe('Choose from: rho, p.');
});
