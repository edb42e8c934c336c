import { cp, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { schema } from './schema.ts';
import { pythonStubs } from './stubs.ts';

/** The build's part: the Python sources, with what is generated from the definitions. */
export async function writePythonPackage(sources: string, folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true });
  await cp(sources, folder, { recursive: true, filter: (path) => !path.endsWith('__pycache__') });
  const helperSource = await readFile(join(sources, 'visit', '_helpers.py'), 'utf8');
  const helpers = [...helperSource.matchAll(/^def ([a-z]\w*)/gim)].map(([, name]) => name);
  const described = schema();
  await writeFile(join(folder, 'visit', '_schema.json'), JSON.stringify(described));
  await writeFile(join(folder, 'visit', '__init__.pyi'), pythonStubs(described, helpers));
  await writeFile(join(folder, 'visit', 'py.typed'), '');
}
