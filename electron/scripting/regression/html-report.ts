import { existsSync } from 'node:fs';
import { copyFile, mkdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { writeAtomically } from '../../write-atomically.ts';
import { caseFile, runFolder } from './cases.ts';
import { escaped } from './markup.ts';
import {
  type Case,
  casesOf,
  hasPassed,
  labelOf,
  type Results,
  type ScriptResult,
  type TestOptions,
} from './results.ts';

const SHOWN_CHARACTERS = 100_000;

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; --line: #8884; }
body { max-width: 1040px; margin: 2em auto; padding: 0 1em; }
h1, h3 { margin-bottom: 0.2em; } h3 { font-size: 1em; } p { margin: 0.3em 0; }
table { width: 100%; margin-top: 1em; border-collapse: collapse; }
th, td { padding: 0.4em 0.8em 0.4em 0; border-bottom: 1px solid var(--line); text-align: left; }
.passed { color: light-dark(#146c2e, #6fdd8b); } .failed { color: light-dark(#b3261e, #ff8a80); }
.note, figcaption { opacity: 0.75; } .details { white-space: pre-wrap; overflow-wrap: anywhere; }
.images { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 1em; }
figure { margin: 0.4em 0; } img { max-width: 100%; border: 1px solid var(--line); }
pre { padding: 0.6em; border: 1px solid var(--line); overflow-x: auto; }
del { background: #f004; } ins { background: #0b04; } del, ins { text-decoration: none; }`;

const page = (title: string, body: string[]): string =>
  `<!doctype html>\n<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escaped(title)}</title><style>${STYLE}</style>\n${body.join('\n')}\n</html>\n`;

const verdict = (passed: boolean, text: string): string =>
  `<strong class="${passed ? 'passed' : 'failed'}">${escaped(text)}</strong>`;
const link = (...parts: string[]): string => escaped(parts.map(encodeURIComponent).join('/'));
const textOf = async (path: string): Promise<string> =>
  (await readFile(path, 'utf8').catch(() => '')).slice(0, SHOWN_CHARACTERS);

/** The pictures are copied in, so that the html folder can be published alone. */
async function figures(options: TestOptions, script: ScriptResult, name: string): Promise<string> {
  const captions = { baseline: 'Baseline', current: 'Current', diff: 'Difference' } as const;
  let html = '';
  for (const folder of ['baseline', 'current', 'diff'] as const) {
    const source = caseFile(options, script, folder, `${name}.png`);
    const copy = [labelOf(script), `${name}.${folder}.png`];
    const target = join(options.output_dir, 'html', ...copy);
    await mkdir(dirname(target), { recursive: true });
    if (existsSync(source)) await copyFile(source, target);
    const image = existsSync(target)
      ? `<a href="${link(...copy)}"><img src="${link(...copy)}" alt="${captions[folder]} of ${escaped(name)}"></a>`
      : '<p>None</p>';
    html += `<figure><figcaption>${captions[folder]}</figcaption>${image}</figure>`;
  }
  return `<div class="images">${html}</div>`;
}

async function listing(options: TestOptions, script: ScriptResult, { name, status }: Case): Promise<string> {
  const difference = status === 'failed' && (await textOf(caseFile(options, script, 'diff', `${name}.txt`)));
  if (!difference) return `<pre>${escaped(await textOf(caseFile(options, script, 'current', `${name}.txt`)))}</pre>`;
  const marked = escaped(difference).replace(/^-.*/gm, '<del>$&</del>').replace(/^\+.*/gm, '<ins>$&</ins>');
  return `<p class="note">- is the baseline, and + is current.</p><pre>${marked}</pre>`;
}

async function scriptPage(options: TestOptions, script: ScriptResult): Promise<string> {
  const title = `${script.category}/${script.file}`;
  const body = [
    '<a href="index.html">All scripts</a>',
    `<h1>${escaped(title)}</h1>`,
    `<p>${verdict(hasPassed(script), script.status)} in ${script.runtime.toFixed(1)} s</p>`,
  ];
  if (script.problem) body.push(`<pre>${escaped(script.problem)}</pre>`);
  for (const [index, { name, cases }] of script.details.sections.entries()) {
    if (index > 0) body.push(`<h2>${escaped(name)}</h2>`);
    for (const one of cases) {
      body.push(
        `<h3>${escaped(one.name)}: ${verdict(one.status === 'passed', one.status)}</h3>`,
        `<p class="details">${escaped(one.details)}</p>`,
      );
      if ('diff_state' in one) body.push(await figures(options, script, one.name));
      if ('nlines' in one) body.push(await listing(options, script, one));
    }
  }
  const log = await textOf(join(runFolder(options, script), 'log.txt'));
  return page(title, log ? [...body, '<h2>Output</h2>', `<pre>${escaped(log)}</pre>`] : body);
}

export async function writeReport({ info, options, results }: Results): Promise<void> {
  const write = (name: string, html: string): Promise<void> =>
    writeAtomically(join(options.output_dir, 'html', `${name}.html`), html);
  for (const script of results) await write(labelOf(script), await scriptPage(options, script));
  const rows = results.map((script) => {
    const cases = casesOf(script);
    const failed = cases.filter(({ status }) => status === 'failed').map(({ name }) => name);
    const cells = [
      `<a href="${link(`${labelOf(script)}.html`)}">${escaped(`${script.category}/${script.file}`)}</a>`,
      verdict(hasPassed(script), script.status),
      `${cases.length - failed.length} of ${cases.length}`,
      escaped(failed.join(', ')),
      `${script.runtime.toFixed(1)} s`,
    ];
    return `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
  });
  const passed = results.filter(hasPassed).length;
  await write(
    'index',
    page('Regression tests', [
      '<h1>Regression tests</h1>',
      `<p>${verdict(passed === results.length, `${passed} of ${results.length} scripts passed`)}</p>`,
      `<p class="note">${escaped(info.host)}, ${info.start_timestamp}, ${info.runtime.toFixed(1)} s</p>`,
      '<table><tr><th>Script</th><th>Status</th><th>Cases passed</th><th>Failed cases</th><th>Time</th></tr>',
      ...rows,
      '</table>',
    ]),
  );
}
