import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const wanted = readFileSync(new URL('system-packages.txt', import.meta.url), 'utf8')
  .split(/\s+/)
  .filter(Boolean);

/** While this exits with 101, Debian starts no service of a package that it installs. The tests start private ones. */
const SERVICE_POLICY = '/usr/sbin/policy-rc.d';

function isInstalled(name: string): boolean {
  return spawnSync('dpkg-query', ['--status', name], { encoding: 'utf8' }).stdout.includes(
    'Status: install ok installed',
  );
}

function install(names: string[]): void {
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } } as const;
  const ownPolicy = !existsSync(SERVICE_POLICY);
  if (ownPolicy) writeFileSync(SERVICE_POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  try {
    execFileSync('apt-get', ['update', '-qq'], options);
    execFileSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], options);
  } finally {
    if (ownPolicy) rmSync(SERVICE_POLICY);
  }
}

if (existsSync('/etc/debian_version') && process.getuid?.() === 0) {
  const missing = wanted.filter((name) => !isInstalled(name));
  if (missing.length > 0) {
    console.log(`Running as root on Debian, so installing what the tests need: ${missing.join(' ')}`);
    install(missing);
  }
} else {
  console.log('Not root on Debian, so no system package is installed. Each suite that is skipped says what it needs.');
}
