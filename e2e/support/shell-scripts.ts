import { register } from 'node:module';

// The build and vitest import a `.sh` file as text. A script that tsx runs imports this module first, and what
// reaches such a file with `await import()` afterwards.
const hook = `import { readFileSync } from 'node:fs';
export function load(url, context, next) {
  if (!url.endsWith('.sh')) return next(url, context);
  const source = 'export default ' + JSON.stringify(readFileSync(new URL(url), 'utf8'));
  return { format: 'module', source, shortCircuit: true };
}`;
register(`data:text/javascript,${encodeURIComponent(hook)}`);
