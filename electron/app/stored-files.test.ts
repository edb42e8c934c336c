import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../e2e/support/cli.ts';
import { formatSession, parseSession } from '../../shared/scene/session-file.ts';
import { findLeftScene, SceneKeeper } from './recovery.ts';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const session = fixture('session-1.farglass');

test('a session of format 1 opens whole', () => {
  const scene = parseSession('a.farglass', session);
  expect(scene).toMatchObject(JSON.parse(session.toString()));
  expect(scene.plots[0].operators[0].attributes).toMatchObject({ axisType: 'ZAxis', originPercent: 25, theta: 0 });
  expect(
    parseSession('b.farglass', Buffer.from(`\ufeff${formatSession(scene).replaceAll('\n', '\r\n')}`, 'utf16le')),
  ).toEqual(scene);
});

test('a session with annotation objects, a legend, lights and marks opens whole', () => {
  const annotated = fixture('session-1-annotated.farglass');
  expect(parseSession('a.farglass', annotated)).toMatchObject(JSON.parse(annotated.toString()));
  const damaged = annotated.toString().replace('"drawLabels": "Both"', '"drawLabels": "All"');
  expect(() => parseSession('a.farglass', Buffer.from(damaged))).toThrow('Legend.drawLabels must be one of');
});

test.each([
  [(text) => text.slice(0, 300), 'not whole JSON'],
  [(text) => text.replace('"version": 1', '"version": 2'), 'a newer Farglass'],
  [(text) => text.replace('"visible": true', '"visible": "yes"'), 'plots.0.visible'],
  [(text) => text.replace('"Slice"', '"Dice"'), 'no operator "Dice"'],
  [(text) => text.replace('"sourceId": "source2"', '"sourceId": "source9"'), 'no source "source9"'],
])('damaged session %# is refused by name and cause', (damage, cause) => {
  expect(() => parseSession('a.farglass', Buffer.from(damage(session.toString())))).toThrow(
    new RegExp(`^a.farglass .*${cause}`),
  );
});

test("a killed run's scene is offered with the mark of its jobs, and a living run's is not", async () => {
  const home = scratchFolder();
  const scene = parseSession('a', session);
  const keeper = new SceneKeeper(home, expect.fail);
  keeper.keep(scene);
  await keeper.flush();
  const moveTo = (pid) => {
    const [name] = readdirSync(join(home, 'recovery'));
    renameSync(join(home, 'recovery', name), join(home, 'recovery', name.replace(/\.\d+\./, `.${pid}.`)));
  };
  moveTo(process.ppid);
  expect(await findLeftScene(home, expect.fail)).toBeUndefined();
  moveTo(spawnSync(process.execPath, ['-e', '']).pid);
  expect(await findLeftScene(home, expect.fail)).toMatchObject({ scene, owner: keeper.owner });
});
