import { escaped } from './markup.ts';
import { casesOf, type Results, type ScriptResult } from './results.ts';

const outcome = (tag: string, text: string): string =>
  `<${tag} message="${escaped(text.split('\n')[0])}">${escaped(text)}</${tag}>`;

function suiteOf(result: ScriptResult): string {
  const { category, base, file, status, problem, runtime } = result;
  const suite = escaped(`${category}.${base}`);
  const cases = casesOf(result).map((one) => ({
    name: one.name,
    body: one.status === 'failed' ? outcome('failure', one.details) : '',
  }));
  if (problem) cases.push({ name: file, body: outcome('error', problem) });
  else if (status === 'skipped') cases.push({ name: file, body: '<skipped/>' });
  else if (status === 'unacceptable' && cases.every(({ body }) => !body))
    cases.push({ name: file, body: outcome('failure', 'It exited as unacceptable.') });
  const count = (tag: string): number => cases.filter(({ body }) => body.startsWith(`<${tag}`)).length;
  return [
    `  <testsuite name="${suite}" tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}" time="${runtime}">`,
    ...cases.map(({ name, body }) => `    <testcase classname="${suite}" name="${escaped(name)}">${body}</testcase>`),
    '  </testsuite>',
  ].join('\n');
}

/** A suite for each script. One that did not reach its end adds an error. */
export function junitXml({ info, results }: Results): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="farglass" time="${info.runtime}">`,
    ...results.map(suiteOf),
    '</testsuites>',
    '',
  ].join('\n');
}
