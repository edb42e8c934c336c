import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../electron/paths.ts';
import { farglass, farglassJson, scratchFolder, userEnvironment } from '../support/cli.ts';

const TERN = packagePath('electron/profiles/fixtures/v1/hosts/host_tern.xml');

test('hosts import keeps the good file, names the bad one, and export gives the profile back', async () => {
  const cwd = scratchFolder();
  const user = { cwd, env: userEnvironment(cwd) };
  writeFileSync(join(cwd, 'cut.xml'), readFileSync(TERN).subarray(0, 300));
  const { status, stderr } = await farglass(['hosts', 'import', 'cut.xml', TERN], user);
  expect(status).toBe(1);
  expect(stderr).toContain('cut.xml, line 7');
  expect(stderr).toContain('sg %b -c %c');

  const listed = (await farglassJson(['hosts', 'list'], user)).find(({ hostNickname }) => hostNickname === 'Tern');
  expect(listed).toMatchObject({ sshPort: 22, launchProfiles: [{ profileName: 'small', timeout: 480 }] });
  await farglassJson(['hosts', 'export', 'tern.example.org', '-o', 'out.xml'], user);
  expect(await farglassJson(['hosts', 'show', 'out.xml'], user)).toEqual(listed);
});

test('hosts script names the missing bank, then shows the job', async () => {
  const args = ['hosts', 'script', 'darwin', '--launch-profile', 'hybrid'];
  expect(await farglass(args)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('--bank') });
  const { submitCommand, jobScript } = await farglassJson([...args, '--bank', 'my lab', '--np', '2']);
  expect(submitCommand).toMatch(/^workgroup -g 'my lab' --command @ -- sbatch .* --partition=idle .* --ntasks=2 /);
  expect(jobScript).toMatch(/^srun .*--cpus-per-task=4 /m);
});

test('attributes lists what has no effect', async () => {
  const file = join(scratchFolder(), 'arrows.xml');
  const fields = '<Field name="colorByMag" type="bool">false</Field><Field name="lineStyle" type="int">0</Field>';
  writeFileSync(file, `<Object name="VectorAttributes">${fields}</Object>`);
  expect(await farglassJson(['attributes', file])).toMatchObject({
    type: 'VectorAttributes',
    fields: { colorByMagnitude: false, nVectors: 400 },
    ignored: ['lineStyle'],
  });
});
