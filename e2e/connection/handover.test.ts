import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { needsCluster, needsPrograms, PASSWORD, waitFor } from '../cluster/cluster.ts';
import { Link } from '../cluster/link.ts';
import { needs } from '../support/needs.ts';
import { echo, person, Rig } from './support.ts';

/** OpenSSH's own stand-in for a FIDO token. */
const SOFTWARE_TOKEN = '/usr/lib/openssh/regress/misc/sk-dummy/sk-dummy.so';
const onLaptop = (script: string) => promisify(execFile)('sh', ['-c', script]);

describe.runIf(needsCluster('The OpenSSH tests'))('the installed OpenSSH takes over by itself', () => {
  const rig = new Rig();

  test('for a certificate in a file or in the agent, and says when it lapsed', async () => {
    const [authority, key] = [await rig.newKey(), await rig.newKey()];
    const sign = (validity: string) => onLaptop(`ssh-keygen -q -s ${authority} -I test -n astro -V ${validity} ${key}`);
    const server = [`TrustedUserCAKeys ${authority}.pub`, 'AuthorizedKeysFile none', 'PasswordAuthentication no'];
    const { alias } = await rig.cluster.startSshd({ server, client: [`IdentityFile ${key}`] });
    await sign('-5m:+1h');
    expect((await rig.connect(alias)).transport).toBe('openssh');

    const client = [`IdentityAgent ${await rig.newAgent([key])}`, `IdentityFile ${rig.file('none')}`];
    expect((await rig.connect((await rig.cluster.startSshd({ server, client })).alias)).transport).toBe('openssh');

    await sign('20200101:20200102030405');
    expect((await rig.failure(alias)).message).toContain('your SSH certificate expired at 2020-01-02 03:04:05');
  });

  test('for a host that a certificate vouches for', async () => {
    const [authority, hostKey, knownHosts] = [await rig.newKey(), await rig.newKey(), rig.file('known_hosts')];
    await onLaptop(`ssh-keygen -q -s ${authority} -h -I host -n 127.0.0.1 ${hostKey}`);
    await writeFile(knownHosts, `@cert-authority * ${await readFile(`${authority}.pub`)}`);
    const { alias } = await rig.cluster.startSshd({
      server: [`HostKey ${hostKey}`, `HostCertificate ${hostKey}-cert.pub`],
      client: [`UserKnownHostsFile ${knownHosts}`],
    });
    expect((await rig.connect(alias)).transport).toBe('openssh');
  });

  test.runIf(needs('The security key test', 'the package openssh-tests', existsSync(SOFTWARE_TOKEN)))(
    'for a security key, and passes on its request for a touch',
    async () => {
      const key = await rig.newKey(`-t ed25519-sk -w ${SOFTWARE_TOKEN} -N ''`, 'astro');
      const { ask, asked } = person();
      // A real token waits for the touch. This one is held back until the request has been shown.
      const [helper, touched] = [rig.file('helper'), rig.file('touched')];
      const wait = `until [ -e ${touched} ]; do sleep 0.1; done`;
      await writeFile(helper, `#!/bin/sh\n${wait}\nexec /usr/lib/openssh/ssh-sk-helper "$@"`, { mode: 0o755 });
      vi.stubEnv('SSH_SK_HELPER', helper);
      const client = [`IdentityFile ${key}`, `SecurityKeyProvider ${SOFTWARE_TOKEN}`];
      const connecting = rig.connect((await rig.cluster.startSshd({ client })).alias, { ask });
      await waitFor('the request', () => asked.length).finally(() => writeFile(touched, ''));
      expect((await connecting).transport).toBe('openssh');
      expect(asked).toMatchObject([{ kind: 'notice', text: expect.stringContaining('Confirm user presence') }]);
    },
  );

  test.runIf(needsPrograms('The Kerberos test', ['krb5kdc', 'kadmin.local', 'kinit']))(
    'for Kerberos, and names a missing or expired ticket',
    async () => {
      const { cluster } = rig;
      const config = (kdc: string) =>
        '[libdefaults]\ndefault_realm = CLUSTER.TEST\ndns_lookup_kdc = false\ndns_lookup_realm = false\nrdns = false\n' +
        `dns_canonicalize_hostname = false\nqualify_shortname = ""\nudp_preference_limit = 1\n[realms]\nCLUSTER.TEST = {\nkdc = ${kdc}\n}\n`;
      await cluster.write('/etc/krb5.conf', config('login1'));
      await cluster.write('/etc/krb5kdc/kdc.conf', '[kdcdefaults]\nkdc_tcp_ports = 88\n');
      await cluster.run(`kdb5_util create -s -P master
        kadmin.local addprinc -pw ticket astro; kadmin.local addprinc -randkey host/login1; kadmin.local ktadd host/login1
        krb5kdc`);
      const kdc = await Link.open(() => cluster.dial('login1', 88));
      rig.afterThisTest(() => kdc.close());
      vi.stubEnv('KRB5_CONFIG', rig.file('krb5.conf'));
      vi.stubEnv('KRB5CCNAME', `FILE:${rig.file('ticket')}`);
      await writeFile(process.env.KRB5_CONFIG!, config(`127.0.0.1:${kdc.port}`));
      const client = ['GSSAPIServerIdentity login1'];
      const only = await cluster.startSshd({
        server: ['GSSAPIAuthentication yes', 'AuthenticationMethods gssapi-with-mic'],
        client,
      });
      const either = await cluster.startSshd({
        server: ['GSSAPIAuthentication yes', 'PubkeyAuthentication no'],
        client,
      });
      const orKey = await cluster.startSshd({
        server: ['GSSAPIAuthentication yes', 'PasswordAuthentication no', 'AuthorizedKeysFile none'],
      });

      expect((await rig.failure(only.alias)).message).toContain('you have no Kerberos ticket');
      expect((await rig.failure(orKey.alias)).message).toContain('no key was accepted');
      expect((await rig.connect(either.alias, { ask: person(PASSWORD).ask })).transport).toBe('ssh2');

      await onLaptop('echo ticket | kinit astro');
      expect((await rig.connect(only.alias)).transport).toBe('openssh');
      await rig.connect(either.alias);
      expect(await either.log()).toContain('Accepted gssapi-with-mic for astro');

      await onLaptop('echo ticket | kinit -l 1s astro');
      await waitFor('the ticket to expire', () => onLaptop('! klist -s'));
      // ssh still accepts a ticket during the second in which it ends.
      await onLaptop('sleep 1.1');
      for (const { alias } of [only, orKey])
        expect((await rig.failure(alias)).message).toContain('your Kerberos ticket has expired');
    },
  );

  test("for a live master, so that no second code is needed, and leaves the user's master running", async () => {
    const socket = rig.file('master');
    const sshd = await rig.cluster.startSshd({ client: [`ControlPath ${socket}`] });
    const ssh = `ssh -F ${rig.cluster.sshConfig} ${sshd.alias}`;
    await onLaptop(`${ssh} -M -N -f >/dev/null 2>&1`);
    const link = await rig.connect(sshd.alias);
    expect(await echo(link, await rig.echoServer(), Buffer.from('hi'))).toEqual(Buffer.from('hi'));
    await link.close();
    expect([link.transport, await sshd.logins()]).toEqual(['openssh', 1]);
    await onLaptop(`${ssh} -O exit`);
  });

  test('for ControlPersist, so that the second connection asks nothing', async () => {
    const sshd = await rig.cluster.startSshd({
      server: ['PubkeyAuthentication no'],
      client: [`ControlPath ${rig.file('master')}-%p`, 'ControlMaster auto', 'ControlPersist 60'],
    });
    await (await rig.connect(sshd.alias, { ask: person(PASSWORD).ask })).close();
    await rig.connect(sshd.alias);
    expect(await sshd.logins()).toBe(1);
  });

  test("for a profile's own ssh command", async () => {
    const [command, record] = [rig.file('site ssh'), rig.file('record')];
    await writeFile(command, `#!/bin/sh\necho "$1" >${record}\nshift\nexec ssh "$@"`, { mode: 0o755 });
    const { alias } = await rig.cluster.startSshd({ server: ['PubkeyAuthentication no'] });
    const { ask, asked } = person('wrong', PASSWORD);
    const link = await rig.connect({ host: alias, sshCommand: [command, 'two words'] }, { ask });
    expect(asked).toMatchObject([{ host: alias, user: 'astro' }, { retry: expect.any(String) }]);
    expect(await readFile(record, 'utf8')).toBe('two words\n');
    expect(await echo(link, await rig.echoServer(), Buffer.from('hi'))).toEqual(Buffer.from('hi'));
    expect((await rig.failure({ host: alias, sshCommand: ['no-such-ssh'] })).message).toContain(
      'Could not run no-such-ssh',
    );
  });

  test('for algorithms or key formats that ssh2 lacks, and for nothing less', async () => {
    const transportFor = async (server: string[], client?: string[]) =>
      (await rig.connect((await rig.cluster.startSshd({ server, client })).alias)).transport;
    expect(await transportFor(['Ciphers chacha20-poly1305@openssh.com'])).toBe('ssh2');
    expect(await transportFor(['KexAlgorithms sntrup761x25519-sha512@openssh.com'])).toBe('openssh');
    const pkcs8 = await rig.newKey("-t ecdsa -m PKCS8 -N ''", 'astro');
    expect(await transportFor([], [`IdentityFile ${pkcs8}`])).toBe('openssh');
  });

  test("and lists both sides' offers when it shares no algorithm either", async () => {
    const { alias } = await rig.cluster.startSshd({ server: ['Ciphers aes256-ctr'], client: ['Ciphers aes128-ctr'] });
    expect(await rig.failure(alias)).toMatchObject({
      message: `This computer and ${alias} share no cipher.`,
      details: `${alias} offers: aes256-ctr\nssh offers: aes128-ctr`,
    });
  });
});
