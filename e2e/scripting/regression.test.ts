import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { farglass, scratchFolder } from '../support/cli.ts';
import { EXAMPLES, folderWithData, needsPython, placesOf, readPng, runScript } from './support.ts';

const casesOf = (script: any) => script.details.sections.flatMap(({ cases }: any) => cases);
const failedIn = (script: any) =>
  casesOf(script).flatMap(({ name, status }: any) => (status === 'failed' ? [name] : []));

describe.runIf(needsPython('Regression tests'))('regression tests', () => {
  let cwd: string;
  const run = async (...words: string[]) => {
    const { status, stdout, stderr } = await farglass(['test', '--json', ...words], { cwd });
    return { status, stderr, results: JSON.parse(stdout).results };
  };
  beforeAll(() => {
    cwd = folderWithData();
  });

  test('every example agrees with mathematics, and draws something', async () => {
    const { status, stderr, results } = await run(EXAMPLES, '--rebaseline');
    expect([status, results.length], stderr).toEqual([0, 11]);
    const pictures = readdirSync(join(cwd, 'baseline'), { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.png'),
    );
    expect(pictures).toHaveLength(12);
    for (const name of pictures) {
      const coloured = placesOf(
        readPng(join(cwd, 'baseline', name)),
        (r, g, b) => Math.max(r, g, b) - Math.min(r, g, b) > 40,
      );
      expect(coloured.length, name).toBeGreaterThan(100);
    }
  });

  test('pictures repeat exactly, and changed data fails the one script that reads it', async () => {
    const path = join(cwd, 'data', 'wave03.vtk');
    writeFileSync(path, readFileSync(path, 'utf8').replace(/\n4\.0\n$/, '\n4.5\n'));
    const { status, results } = await run(EXAMPLES, '--junit', 'junit.xml');
    expect(status).toBe(1);
    expect(
      results
        .filter((script: any) => script.return_code !== 111)
        .map((script: any) => [script.base, script.status, failedIn(script)]),
    ).toEqual([['time_difference', 'unacceptable', ['change_3', 'last_step']]]);
    const read =
      'import sys, xml.etree.ElementTree as E; print([c.get("name") for c in E.parse("junit.xml").iter("testcase") if len(c)])';
    expect(execFileSync('python3', ['-c', read], { cwd, encoding: 'utf8' })).toBe("['change_3', 'last_step']\n");
    const page = readFileSync(join(cwd, '_results/html/regression_time_difference.html'), 'utf8');
    const shown = [...page.matchAll(/<img src="(.*?)"/g)].map(([, name]) =>
      readFileSync(join(cwd, '_results/html', name)),
    );
    const files = ['baseline', '_results/current', '_results/diff'].map((folder) =>
      readFileSync(join(cwd, folder, 'regression/time_difference/last_step.png')),
    );
    expect(shown).toEqual(files);
  });

  test('a driver gets the results of texts, values and scripts that end badly', async () => {
    const folder = scratchFolder();
    const files = {
      'baseline/t/cases/same.txt': '\ufeffin VISIT_TOP_DIR/data\r\n1.0\r\n',
      't/cases.py': `
TestText("same", "in %s\\n1.0" % data_path())
TestText("near", "x = 1.001", "x = 1", 0.01); TestText("far", "x = 1.1 <b>", "x = 1 <b>", 0.01)
TestText("new", "no baseline")
TestSection("values")
TestValueEQ("rounded", [1.000001], (1,)); TestValueLT("unordered", None, 1); TestValueIN("in", [1, 2], 2)
AssertTrue("true", 1); AssertGTE("<less>", 1, 2)
Exit()`,
      't/unfinished.py': 'AssertFalse("reached", 0)',
      't/raises.py': 'Test("../outside")',
    };
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(join(folder, name, '..'), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    const driver = `
from visit_testing import *
import json
results = run_visit_tests(["t/cases.py", "t/unfinished.py", "t/raises.py"], visit_bin="/usr/gapps/visit/bin/visit -v 2.7.0")
assert results == json.load(open("_results/results.json"))
print(json.dumps(results["results"]))`;
    const { stdout, stderr } = await runScript(driver, { cwd: folder });
    const [cases, unfinished, raises] = JSON.parse(stdout || `"${stderr}"`);
    expect([cases.return_code, failedIn(cases)]).toEqual([113, ['far', 'new', 'unordered', '<less>']]);
    expect(cases.details.sections.map(({ name }: any) => name)).toEqual(['<default>', 'values']);
    expect([unfinished.status, raises.status, raises.problem]).toEqual([
      'failed',
      'failed',
      expect.stringContaining('ValueError'),
    ]);
    expect(readFileSync(join(folder, '_results/current/t/cases/new.txt'), 'utf8')).toBe('no baseline');
    expect(readFileSync(join(folder, '_results/html/t_cases.html'), 'utf8')).not.toMatch(/<b>|<less>/);
  });

  test("a script is killed at its limit, and the user's own folders are never emptied", async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'html'));
    writeFileSync(join(folder, 'slow.py'), 'while True: pass');
    const refused = await farglass(['test', 'slow.py', '--output-dir', '.'], { cwd: folder });
    expect([refused.status, refused.stderr, existsSync(join(folder, 'html'))]).toEqual([
      1,
      expect.stringContaining('not from a test run'),
      true,
    ]);
    const slow = await farglass(['test', 'slow.py', '--limit', '0.2'], { cwd: folder });
    expect([slow.status, slow.stderr]).toEqual([1, expect.stringContaining('slow.py: killed')]);
  });
});
