import { expect, test } from 'vitest';
import { findProfile } from '../../shared/profiles/matching.ts';
import { newHostProfile } from '../../shared/profiles/profile.ts';
import { hostTarget, nameHost } from './host-names.ts';

const profiles = [
  newHostProfile({ hostNickname: 'Big One', host: 'big.example.org', hostAliases: 'big login#.big', userName: 'me' }),
  newHostProfile({ hostNickname: 'Lab', host: 'ws*.example.org' }),
  newHostProfile({ hostNickname: 'Rig @ home', host: 'localhost', sshPortSpecified: true, sshPort: 2222 }),
];
const name = (text: string) => nameHost(text, (asked) => findProfile(profiles, asked));

test.each([
  ['big', 'Big One', { host: 'big.example.org', user: 'me' }],
  ['LOGIN2.big', 'Big One', { host: 'big.example.org' }],
  ['me@big', 'Big One', { user: 'me' }],
  ['you@big.example.org', 'you@Big One', { host: 'big.example.org', user: 'you' }],
  ['ws7.example.org', 'ws7.example.org', { host: 'ws7.example.org' }],
  ['a@realm@alias', 'a@realm@alias', { host: 'alias', user: 'a@realm' }],
  ['Rig @ home', 'Rig @ home', { host: 'localhost', port: 2222 }],
  ['localhost', 'localhost', { host: 'localhost', port: undefined }],
])('%s is %s, under that name too', (text, canonical, target) => {
  for (const { name: found, profile, asked } of [name(text), name(canonical)]) {
    expect(found).toBe(canonical);
    expect(hostTarget(profile, asked)).toMatchObject(target);
  }
});

test.each(['', 'No Such Profile', '-oProxyCommand=x', 'me@'])('"%s" is refused', (text) => {
  expect(() => name(text)).toThrow(/neither the name of a host profile nor a host name/);
});

test("the profile's user and port go to a gateway that names none", () => {
  const through = (gatewayHost: string) =>
    hostTarget(
      newHostProfile({
        host: 'inner',
        userName: 'me',
        sshPortSpecified: true,
        sshPort: 23,
        useGateway: true,
        gatewayHost,
      }),
      'inner',
    );
  expect(through('gate')).toMatchObject({ gateway: 'me@gate:23', user: 'me', port: undefined });
  expect(through('guest@gate:24')).toMatchObject({ gateway: 'guest@gate:24', user: 'me', port: 23 });
});
