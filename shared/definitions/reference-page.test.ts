import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { referencePage } from './reference-page.ts';

test('docs/reference.md is current; `npm run reference` writes it', () => {
  const saved = readFileSync(new URL('../../docs/reference.md', import.meta.url), 'utf8');
  expect(saved.split(/\r?\n/)).toEqual(referencePage().split('\n'));
});
