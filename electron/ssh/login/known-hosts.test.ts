import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { judgeKey, readKnownKeys, rememberKey } from './known-hosts.ts';

const folder = mkdtempSync(join(tmpdir(), 'farglass-known-'));
const file = join(folder, 'known_hosts');
afterAll(() => rmSync(folder, { recursive: true }));

const wireKey = (type: string, fill: number) =>
  Buffer.concat([Buffer.from([0, 0, 0, type.length]), Buffer.from(type), Buffer.alloc(32, fill)]);
const [ours, another] = [wireKey('ssh-ed25519', 1), wireKey('ssh-ed25519', 2)];
const [OURS, ANOTHER] = [ours, another].map((key) => `ssh-ed25519 ${key.toString('base64')}`);
const RSA = `ssh-rsa ${wireKey('ssh-rsa', 3).toString('base64')}`;

async function verdict(content: string | Buffer, name = 'login.test') {
  writeFileSync(file, content);
  return judgeKey(await readKnownKeys([join(folder, 'missing'), file], name), ours).kind;
}

test.each([
  ['known', `other,LOGIN.test ${OURS} a comment`],
  ['known', `log?n.* ${OURS}`],
  ['known', `login.test ${ANOTHER}\nlogin.test ${OURS}`],
  ['new', `*.test,!login.* ${OURS}`],
  ['new', `# login.test ${ANOTHER}`],
  ['new', `[login.test]:2222 ${ANOTHER}`],
  ['new', `@cert-authority * ${OURS}`],
  ['new', 'login.test ssh-ed25519 AAAA'],
  ['changed', `login.test ${ANOTHER}`],
  ['changed', `login.test ${RSA}`],
  ['revoked', `login.test ${OURS}\n@revoked * ${OURS}`],
])('a key is %s given %s', async (kind, content) => expect(await verdict(content)).toBe(kind));

test.each(['utf8', 'utf16le'] as const)('reads a file saved as %s with a mark and CRLF', async (encoding) => {
  expect(await verdict(Buffer.from(`\ufefflogin.test\t${OURS}\r\n\r\n`, encoding))).toBe('known');
});

test('a remembered key is known, whatever the file held before', async () => {
  const property = fc.asyncProperty(fc.string({ unit: 'binary' }), fc.boolean(), async (before, hashed) => {
    writeFileSync(file, before);
    await rememberKey(file, '[a.test]:22', ours, hashed);
    expect(judgeKey(await readKnownKeys([file], '[a.test]:22'), ours).kind).toBe('known');
    expect(judgeKey(await readKnownKeys([file], 'b.test'), ours).kind).toBe('new');
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
