import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../e2e/support/cli.ts';
import { callLogger } from './call-log.ts';
import { LOG_NAME, LogFile } from './log-file.ts';

const options = (changes = {}) => ({ folder: scratchFolder(), level: 2, buffered: false, pid: false, ...changes });

test('the last five runs are kept, newest as A', () => {
  const given = options();
  for (let pid = 1; pid <= 7; pid++) new LogFile(fs, given, { component: 'mdserver', pid });
  const runs = fs.readdirSync(given.folder).map((name) => {
    return `${name} ${/process (\d)/.exec(fs.readFileSync(join(given.folder, name), 'utf8'))![1]}`;
  });
  expect(runs).toEqual([...'ABCDE'].map((letter, age) => `${letter}.mdserver.2.vlog ${7 - age}`));
});

test('a log has its rank and process in its name, keeps to its level, and takes names as text', () => {
  const given = options({ pid: true, buffered: true });
  const log = new LogFile(fs, given, { component: 'engine_par', rank: 0, pid: 41 });
  const text = () => fs.readFileSync(join(given.folder, 'A.engine_par.000.41.2.vlog'), 'utf8');
  log.write(3, 'too fine');
  log.write(2, 'a\x1b[2J\nb');
  expect(text()).not.toContain('[2J');
  log.flush();
  expect(text()).toMatch(/process 41\n\S+ 2 a\?\[2J\n {4}b\n$/);
  expect(fs.readdirSync(given.folder)[0]).toMatch(LOG_NAME);
});

test('each level adds to the one before, and only listed calls show their contents', () => {
  const linesAt = (level) => {
    const lines: string[] = [];
    const hear = callLogger({ level, write: (at, text) => void (at <= level && lines.push(text)) });
    const link = {};
    hear(link, 'sent', { type: 'call', id: 1, method: 'describe', params: { path: '/a.vtk' } });
    hear(link, 'received', { type: 'call', id: 1, method: 'questions.answer', params: 'hunter2' });
    hear(link, 'received', { type: 'result', id: 1, result: { data: Buffer.alloc(9) } });
    hear(link, 'sent', { type: 'failure', id: 1, failure: { message: 'Too late.' } });
    return lines.map((line) => line.replace(/ after \d+ ms/, ''));
  };
  expect(linesAt(1)).toEqual(['link 1 serves questions.answer #1 failed: Too late.']);
  expect(linesAt(3)[0]).toBe('link 1 asks describe #1');
  expect(linesAt(5)).toEqual([
    'link 1 asks describe #1 {"path":"/a.vtk"}',
    'link 1 serves questions.answer #1',
    'link 1 asks describe #1 done {"data":"<9 bytes>"}',
    ...linesAt(1),
  ]);
});
