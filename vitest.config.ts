import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

/** The engine takes longer to load than most of its tests to run, so those that alter no module share one copy. */
const SHARING = readdirSync('server', { recursive: true, encoding: 'utf8' })
  .map((name) => `server/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && !/\bvi\.|plugin/i.test(readFileSync(path, 'utf8')));
const QUICK = { testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  plugins: [
    {
      name: 'shell-scripts-as-text',
      load: (id) => (id.endsWith('.sh') ? `export default ${JSON.stringify(readFileSync(id, 'utf8'))}` : undefined),
    },
  ],
  test: {
    globalSetup: 'e2e/support/global-setup.ts',
    // The system tests mostly wait on sshd and Slurm, so three at once suit even two cores.
    maxWorkers: 3,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['{shared,electron,renderer,server}/**/*.test.ts'],
          exclude: SHARING,
          ...QUICK,
        },
      },
      { extends: true, test: { name: 'engine', include: SHARING, isolate: false, ...QUICK } },
      {
        extends: true,
        test: { name: 'system', include: ['e2e/**/*.test.ts'], testTimeout: 180_000, hookTimeout: 180_000 },
      },
    ],
  },
});
