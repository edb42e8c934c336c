import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { listConfigHosts } from './config-file.ts';
import { parseDestination, resolveHops } from './hops.ts';

const folder = mkdtempSync(join(tmpdir(), 'farglass-config-'));
const config = join(folder, 'config');
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

const MAIN = `Include ${folder}/*.conf
Host lab lab2 # the cluster
  HostName %h.cluster.test
  ProxyJump door,second@inner.test:2200
  IdentityFile "~/my keys/%r"
  UserKnownHostsFile "/my hosts/a" /b
Host circle
  ProxyJump circle
host * !none
  USER=astro
`;
writeFileSync(config, MAIN);
writeFileSync(join(folder, 'site.conf'), 'Host door\n  Port 2022\n  User guest\n  ProxyJump outer.test\n');

async function expectRoute(file: string) {
  const hops = await resolveHops({ host: 'lab', port: 23 }, file);
  expect(hops.map(({ user, hostName, port }) => `${user}@${hostName}:${port}`)).toEqual([
    'astro@outer.test:22',
    'guest@door:2022',
    'second@inner.test:2200',
    'astro@lab.cluster.test:23',
  ]);
  expect(hops[3].identityFiles).toEqual([`${homedir()}/my keys/astro`]);
  expect(hops[3].userKnownHosts).toEqual(['/my hosts/a', '/b']);
}

describe.each([
  ['with', process.env.PATH],
  ['without', folder],
])('%s OpenSSH', (_, path) => {
  test('finds the way to a host from the config', async () => {
    vi.stubEnv('PATH', path);
    await expectRoute(config);
    expect((await resolveHops({ host: 'lab', gateway: 'own.test' }, config)).map(({ name }) => name)).toEqual([
      'own.test',
      'lab',
    ]);
    await expect(resolveHops({ host: 'circle' }, config)).rejects.toMatchObject({ code: 'bad-ssh-config' });
  });
});

test.each([
  ['a mark and CRLF', Buffer.from(`\ufeff${MAIN.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${MAIN}`, 'utf16le')],
])('reads a config saved with %s, which ssh itself refuses', async (_, bytes) => {
  writeFileSync(join(folder, 'saved'), bytes);
  await expectRoute(join(folder, 'saved'));
});

test('lists the names of single hosts, included ones too', async () => {
  expect(await listConfigHosts(config)).toEqual(['door', 'lab', 'lab2', 'circle']);
  expect(await listConfigHosts(join(folder, 'missing'))).toEqual([]);
});

test.each([
  { host: '-oProxyCommand=x' },
  { host: 'a$(b)' },
  { host: 'a', user: 'b;c' },
  { host: 'a', gateway: 'b c' },
  { host: 'a', port: 70000 },
])('refuses %o', (target) => expect(resolveHops(target, config)).rejects.toMatchObject({ code: 'bad-host' }));

test('refuses, as ssh does, a config that others can change', async () => {
  writeFileSync(join(folder, 'includes'), `Include ${folder}/open\n`);
  writeFileSync(join(folder, 'open'), '');
  chmodSync(join(folder, 'open'), 0o666);
  await expect(resolveHops({ host: 'a' }, join(folder, 'includes'))).rejects.toThrow('other users can change');
});

test('names a config that is missing', () =>
  expect(resolveHops({ host: 'a' }, '/no/config')).rejects.toThrow('/no/config'));

test.each([
  ['me@site.test@door:2022', { user: 'me@site.test', host: 'door', port: 2022 }],
  ['ssh://[::1]:23', { host: '::1', port: 23 }],
  ['::1', { host: '::1' }],
])('reads %s', (text, destination) => expect(parseDestination(text)).toEqual(destination));
