import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster, needsCluster } from '../cluster/cluster.ts';
import { rightAnswers, writeBlocks } from '../jobs/blocks.ts';
import { nothingLeft } from '../jobs/laptop.ts';
import { farglassJson } from '../support/cli.ts';

describe.runIf(needsCluster('The strict site tests'))('a site with one session, no forwarding and no SFTP', () => {
  let cluster: Cluster;
  beforeAll(async () => {
    cluster = await Cluster.start();
  });
  afterAll(() => cluster?.stop());

  test.each([
    ['tcsh', '.cshrc', []],
    ['fish', '.config/fish/config.fish', []],
    ['zsh', '.zshenv', ['KexAlgorithms sntrup761x25519-sha512@openssh.com']],
  ])('answers a query from a two-node job on one login, for a user with a chatty %s', async (shell, file, more) => {
    const user = await cluster.addUser({ name: `${shell}user`, shell: `/usr/bin/${shell}` });
    await cluster.write(file, 'echo Welcome to the cluster\n', { user });
    const sshd = await cluster.startSshd({ user, server: ['MaxSessions 1', 'DisableForwarding yes', ...more] });
    const source = `${sshd.alias}:${writeBlocks(join(cluster.folder, 'data'))}`;
    const options = ['--ssh-config', cluster.sshConfig, '--np', '2', '--nodes', '2'];
    expect(await farglassJson(['query', source, 'MinMax', '--var', 'f', ...options])).toMatchObject({
      value: rightAnswers().MinMax,
      engine: { nodes: ['node1', 'node2'] },
    });
    expect(await sshd.logins()).toBe(1);
    await nothingLeft(cluster, user);
  });
});
