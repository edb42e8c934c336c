import { appendFile, readFile, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { isNetworkTrouble } from '../../electron/ssh/connect.ts';
import { FarglassError } from '../../shared/errors.ts';
import { needsCluster, needsPrograms, PASSWORD, waitFor } from '../cluster/cluster.ts';
import { person, Rig, TRANSPORTS, YES } from './support.ts';

const NO_KEYS = ['PubkeyAuthentication no'];
const INTERACTIVE = ['KbdInteractiveAuthentication yes', 'PasswordAuthentication no'];

describe.runIf(needsCluster('The login tests'))('logging in', () => {
  const rig = new Rig();

  describe.each(TRANSPORTS)('over %s', (transport) => {
    test.each([
      ['a password', NO_KEYS],
      ['keyboard-interactive', [...NO_KEYS, ...INTERACTIVE]],
    ])('asks again after a wrong answer to %s, and stops after three', async (_, server) => {
      const { alias } = await rig.cluster.startSshd({ server });
      const { ask, asked } = person('wrong', PASSWORD);
      await rig.connect(alias, { transport, ask });
      expect(asked).toMatchObject([
        {
          kind: 'credentials',
          host: alias,
          user: 'astro',
          prompts: [{ text: 'Password: ', echo: false }],
          retry: undefined,
        },
        { retry: expect.stringContaining('not accepted') },
      ]);

      expect(await rig.failure(alias, { transport, ask: person('a', 'b', 'c').ask })).toMatchObject({
        code: 'login-refused',
        message: `Authentication failed for astro on ${alias}: the password or code was not accepted.`,
      });
    });

    test('sends nothing when the question is declined, cancelled or cannot be asked', async () => {
      const { alias, log } = await rig.cluster.startSshd({ server: NO_KEYS });
      expect((await rig.failure(alias, { transport, ask: person({ kind: 'declined' }).ask })).code).toBe('cancelled');
      const nobody = () => Promise.reject(new FarglassError('There is no terminal.'));
      expect((await rig.failure(alias, { transport, ask: nobody })).message).toBe('There is no terminal.');

      const cancel = new AbortController();
      let question: AbortSignal | undefined;
      const ask = (_: unknown, signal?: AbortSignal) => {
        question = signal;
        cancel.abort();
        return new Promise<never>(() => undefined);
      };
      expect((await rig.failure(alias, { transport, ask, signal: cancel.signal })).code).toBe('cancelled');
      await waitFor('the question to be withdrawn', () => question?.aborted);
      expect(await log()).not.toContain('Failed password');
    });

    test('withdraws its question when the link goes', async () => {
      const sshd = await rig.cluster.startSshd({ server: NO_KEYS });
      const cutWhileTyping = async () => {
        sshd.link.cut();
        return PASSWORD;
      };
      const error = await rig.connect(sshd.alias, { transport, ask: person(cutWhileTyping).ask }).catch((e) => e);
      expect(isNetworkTrouble(error), error.message).toBe(true);
    });

    test('lets the user name be corrected at the prompt', async () => {
      const { alias } = await rig.cluster.startSshd({ server: NO_KEYS });
      const { ask, asked } = person({ kind: 'change-user', user: 'other' }, PASSWORD);
      const link = await rig.connect({ host: alias, user: 'USERNAME' }, { transport, ask });
      expect(asked.map(({ user }) => user)).toEqual(['USERNAME', 'other']);
      expect([link.greeting.user, link.target.user]).toEqual(['other', 'other']);
    });

    test.each(['-t ed25519', '-t ecdsa', '-t rsa -b 2048 -m PEM'])(
      'asks for the passphrase of only the key that the server wants (%s)',
      async (type) => {
        const unwanted = await rig.newKey('-t ed25519 -a 1 -N secret');
        const key = await rig.newKey(`${type} -a 1 -N secret`, 'astro');
        const { alias } = await rig.cluster.startSshd({ client: [`IdentityFile ${unwanted}`, `IdentityFile ${key}`] });
        const { ask, asked } = person('wrong', 'secret');
        await rig.connect(alias, { transport, ask });
        expect(asked).toMatchObject([
          { prompts: [{ text: `Enter passphrase for key '${key}': ` }], retry: undefined },
          { retry: expect.stringContaining('passphrase') },
        ]);
      },
    );

    test('offers the configured key first when the agent holds many', async () => {
      const spare = await Promise.all(Array.from({ length: 9 }, () => rig.newKey()));
      const key = await rig.newKey("-t rsa -b 2048 -N ''", 'astro');
      vi.stubEnv('SSH_AUTH_SOCK', await rig.newAgent([...spare, key]));
      const client = ['IdentityAgent SSH_AUTH_SOCK', `IdentityFile ${key}.pub`];
      const sshd = await rig.cluster.startSshd({ server: ['MaxAuthTries 3'], client });
      await rig.connect(sshd.alias, { transport });
      expect(sshd.link.counts.connections).toBe(1);
    });

    test('honours IdentitiesOnly, and says what the server takes', async () => {
      const agent = await rig.newAgent([rig.cluster.identityFile]);
      const client = [`IdentityAgent ${agent}`, `IdentityFile ${await rig.newKey()}`, 'IdentitiesOnly yes'];
      const { alias } = await rig.cluster.startSshd({ server: ['PasswordAuthentication no'], client });
      expect((await rig.failure(alias, { transport })).message).toBe(
        `Authentication failed for astro on ${alias}: no key was accepted, and it takes publickey.`,
      );
    });

    test('shows the fingerprint of a new host once, and files it as ssh would', async () => {
      const knownHosts = rig.file('known_hosts');
      const client = [`UserKnownHostsFile ${knownHosts}`, 'HashKnownHosts yes'];
      const { alias, port, logins } = await rig.cluster.startSshd({ client });
      expect((await rig.failure(alias, { transport, ask: person({ kind: 'declined' }).ask })).code).toBe('cancelled');
      expect(await logins()).toBe(0);

      const { ask, asked } = person(YES);
      await rig.connect(alias, { transport, ask });
      await rig.connect(alias, { transport, ask });
      const fingerprint = (await rig.cluster.run(`ssh-keygen -l -f ${rig.cluster.hostKey}`)).split(' ')[1];
      expect(asked).toEqual([{ kind: 'host-key', host: alias, keyType: 'ED25519', fingerprint }]);
      expect(await rig.cluster.run(`ssh-keygen -F '[127.0.0.1]:${port}' -f ${knownHosts}`)).toMatch(/^\|1\|/m);
    });

    test('refuses a changed, revoked or forbidden host key before any secret is sent', async () => {
      const knownHosts = rig.file('known_hosts');
      const otherKey = await rig.newKey();
      const { alias, port, log } = await rig.cluster.startSshd({
        server: [`HostKey ${otherKey}`],
        client: [`UserKnownHostsFile ${knownHosts}`, 'StrictHostKeyChecking yes'],
      });
      expect((await rig.failure(alias, { transport })).code).toBe('host-key-unknown');

      await writeFile(knownHosts, `[127.0.0.1]:${port} ${await readFile(`${rig.cluster.hostKey}.pub`)}`);
      await rig.cluster.run(`ssh-keygen -H -f ${knownHosts}`);
      expect(await rig.failure(alias, { transport })).toMatchObject({
        code: 'host-key-changed',
        hint: expect.stringContaining(`ssh-keygen -R '[127.0.0.1]:${port}' -f ${knownHosts}`),
      });

      await appendFile(knownHosts, `@revoked * ${await readFile(`${otherKey}.pub`)}`);
      expect((await rig.failure(alias, { transport })).message).toContain('revoked');
      expect(await log()).not.toContain('astro');
    });

    test('knows a key on any port once it is on file for the usual one', async () => {
      const knownHosts = rig.file('known_hosts');
      await writeFile(knownHosts, `127.0.0.1 ${await readFile(`${rig.cluster.hostKey}.pub`)}`);
      const { alias } = await rig.cluster.startSshd({ client: [`UserKnownHostsFile ${knownHosts}`] });
      expect((await rig.connect(alias, { transport })).greeting.user).toBe('astro');
    });

    test("passes on the server's reason for a refusal", async () => {
      const { alias } = await rig.cluster.startSshd({
        server: [...NO_KEYS, ...INTERACTIVE],
        pam: ['auth optional pam_echo.so Enrol your phone first.', 'auth required pam_deny.so'],
      });
      expect((await rig.failure(alias, { transport })).details).toContain('Enrol your phone first.');
    });

    test('passes on the notice of a cluster that is closed for maintenance', async () => {
      await rig.cluster.write('/etc/nologin', 'Down for maintenance until Monday.\n');
      rig.afterThisTest(() => rig.cluster.run('rm /etc/nologin'));
      const { alias } = await rig.cluster.startSshd({ pam: ['account required pam_nologin.so'] });
      expect((await rig.failure(alias, { transport })).details).toContain('Down for maintenance until Monday.');
    });

    test('asks a host with several keys for the one that is on file', async () => {
      const [knownHosts, rsa] = [rig.file('known_hosts'), await rig.newKey("-t rsa -b 2048 -N ''")];
      const { alias } = await rig.cluster.startSshd({
        server: [`HostKey ${rig.cluster.hostKey}`, `HostKey ${rsa}`],
        client: [`UserKnownHostsFile ${knownHosts}`, 'HostKeyAlias the-site'],
      });
      await writeFile(knownHosts, `the-site ${await readFile(`${rsa}.pub`)}`);
      expect((await rig.connect(alias, { transport })).greeting.user).toBe('astro');
    });

    test.each(['the profile', 'ProxyJump'])('goes through a gateway named by %s, hop by hop', async (namedBy) => {
      const inner = await rig.cluster.startSshd({ server: NO_KEYS, unknown: true });
      const gatewayUser = await rig.newUser();
      const gateway = await rig.cluster.startSshd({
        on: 'gateway',
        user: gatewayUser,
        unknown: true,
        server: [...NO_KEYS, 'MaxSessions 0', `PermitOpen login1:${inner.inside.port}`],
      });
      const host = `behind-${gateway.alias}`;
      const jump = namedBy === 'ProxyJump' ? [`ProxyJump ${gateway.alias}`] : [];
      await rig.cluster.addAlias(host, [
        'HostName login1',
        `Port ${inner.inside.port}`,
        'User astro',
        `UserKnownHostsFile ${rig.file('known_hosts')}`,
        ...jump,
      ]);
      const target = { host, gateway: jump.length > 0 ? undefined : gateway.alias };

      const { ask, asked } = person(YES, PASSWORD, YES, PASSWORD);
      expect((await rig.connect(target, { transport, ask })).greeting.loginNode).toBe('login1');
      expect(asked).toMatchObject([
        { kind: 'host-key', host: gateway.alias },
        { kind: 'credentials', host: gateway.alias, user: gatewayUser, retry: undefined },
        { kind: 'host-key', host },
        { kind: 'credentials', host, user: 'astro', retry: undefined },
      ]);
      expect([await gateway.logins(), await inner.logins()]).toEqual([1, 1]);
      expect(await rig.cluster.run('ls -A', { user: gatewayUser })).toBe('.ssh');
    });

    test('says which hop fails', async () => {
      const server = ['PermitOpen login1:22', 'MaxSessions 0'];
      const gateway = await rig.cluster.startSshd({ on: 'gateway', server });
      const failure = async (host: string, via?: string) =>
        (await rig.failure({ host, gateway: via }, { transport })).message;
      expect(await failure('login2', gateway.alias)).toMatch(
        /^Cannot reach login2 \(port 22\): the gateway could not connect to it/,
      );
      expect(await failure(gateway.alias)).toContain('does not let you run commands');
      gateway.link.close();
      expect(await failure('login1', gateway.alias)).toBe(
        `Cannot reach the gateway ${gateway.alias} (127.0.0.1 port ${gateway.port}): connection refused.`,
      );
    });

    test("runs a ProxyCommand, passing on its questions, and ignores a terminal's settings", async () => {
      const gateway = await rig.cluster.startSshd({ on: 'gateway', user: 'other', server: NO_KEYS });
      const host = `proxied-${transport}`;
      await rig.cluster.addAlias(host, [
        'HostName login1',
        'User astro',
        `IdentityFile ${rig.cluster.identityFile}`,
        `ProxyCommand ssh -F ${rig.cluster.sshConfig} -W %h:%p ${gateway.alias}`,
        'RequestTTY force',
        'RemoteCommand tmux attach',
      ]);
      const { ask, asked } = person(PASSWORD);
      expect((await rig.connect(host, { transport, ask })).greeting.user).toBe('astro');
      expect(asked).toMatchObject([{ host: '127.0.0.1', user: 'other' }]);
      gateway.link.close();
      expect(await rig.failure(host, { transport })).toMatchObject({
        code: 'unreachable',
        details: expect.stringContaining('Connection refused'),
      });
    });
  });

  test.runIf(needsPrograms('The one-time code test', ['oathtool']))(
    'takes a key, a password and a one-time code, however long the person needs',
    async () => {
      const seed = '3132333435363738393031323334353637383930';
      const users = [await rig.newUser(), await rig.newUser()];
      await rig.cluster.write('/etc/users.oath', users.map((user) => `HOTP/T30 ${user} - ${seed}\n`).join(''));
      await rig.cluster.write('/etc/banner', 'Authorised use only.\n');
      const { alias, logins } = await rig.cluster.startSshd({
        server: [...INTERACTIVE, 'AuthenticationMethods publickey,keyboard-interactive', 'Banner /etc/banner'],
        pam: [
          'auth requisite pam_unix.so nodelay',
          'auth optional pam_echo.so Look at your token now.',
          'auth required pam_oath.so usersfile=/etc/users.oath window=5',
        ],
      });
      const slowCode = () => sleep(6000).then(() => rig.cluster.run(`oathtool --totp ${seed}`));
      const login = async (transport: (typeof TRANSPORTS)[number], index: number) => {
        const user = users[index];
        const { ask, asked } = person(PASSWORD, '000000', PASSWORD, slowCode);
        await rig.connect({ host: alias, user }, { transport, ask, timing: { connectSeconds: 5, loginSeconds: 5 } });
        const questions = asked.filter(({ kind }) => kind === 'credentials');
        const code = `Look at your token now.\nOne-time password (OATH) for \`${user}': `;
        expect(questions.map(({ prompts }) => prompts[0].text)).toEqual(['Password: ', code, 'Password: ', code]);
        expect(questions.map(({ retry }) => !!retry)).toEqual([false, false, true, false]);
        expect(questions[0].instructions).toBe('Authorised use only.');
      };
      await Promise.all(TRANSPORTS.map(login));
      expect(await logins()).toBe(2);
    },
  );

  test('shows a message that wants no answer', async () => {
    const { alias } = await rig.cluster.startSshd({
      server: [...NO_KEYS, 'KbdInteractiveAuthentication yes'],
      pam: ['auth optional pam_echo.so Approve this on your phone.', 'auth required pam_deny.so'],
    });
    const { ask, asked } = person({ kind: 'declined' });
    await rig.failure(alias, { ask });
    expect(asked[0]).toEqual({ kind: 'notice', host: alias, text: 'Approve this on your phone.' });
  });

  test('gets past an agent with more keys than the server will hear, to the last key or to the password', async () => {
    const spare = await Promise.all(Array.from({ length: 9 }, () => rig.newKey()));
    const agent = await rig.newAgent([...spare, await rig.newKey(undefined, 'astro')]);
    const client = [`IdentityAgent ${agent}`, `IdentityFile ${rig.file('none')}`];
    const { alias } = await rig.cluster.startSshd({ server: ['MaxAuthTries 3'], client });
    expect((await rig.connect(alias)).transport).toBe('ssh2');
    const link = await rig.connect({ host: alias, user: 'other' }, { ask: person(PASSWORD).ask });
    expect(link.greeting.user).toBe('other');
  });

  test('works on a computer without OpenSSH, and says when it needs it', async () => {
    const modern = await rig.cluster.startSshd({ server: ['KexAlgorithms sntrup761x25519-sha512@openssh.com'] });
    vi.stubEnv('PATH', rig.file('empty'));
    expect((await rig.connect('cluster')).greeting.user).toBe('astro');
    expect(await rig.failure(modern.alias)).toMatchObject({
      code: 'needs-openssh',
      details: expect.stringMatching(/^Farglass offers .*curve25519.*\n.* offers .*sntrup761/),
    });
  });

  test.each(TRANSPORTS)('takes the config, keys and known hosts from HOME over %s', async (transport) => {
    const home = rig.file('a home');
    await rig.cluster.run(`mkdir -p '${home}/.ssh'; cp ${rig.cluster.identityFile} '${home}/.ssh/id_ed25519'`);
    await writeFile(`${home}/.ssh/config`, `Host lab\nHostName 127.0.0.1\nPort ${rig.cluster.sshd.port}\n`);
    vi.stubEnv('HOME', home);
    const link = await rig.connect('other@lab', { transport, sshConfig: undefined, ask: person(YES).ask });
    expect(link.greeting.user).toBe('other');
    expect(await readFile(`${home}/.ssh/known_hosts`, 'utf8')).toContain(`[127.0.0.1]:${rig.cluster.sshd.port} ssh-`);
  });
});
