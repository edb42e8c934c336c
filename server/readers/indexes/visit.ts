import { quote } from '../io/failures.ts';
import { headText, readText } from '../io/input-file.ts';
import { parseCount, requireNumber } from '../io/number-scanner.ts';
import type { Format } from '../types.ts';
import type { Part } from './parts.ts';
import { databaseOfSteps } from './steps.ts';

export const VISIT_INDEX: Format = {
  name: 'VisIt index',
  extensions: ['.visit'],
  recognises: (head) => /^\s*!(?:NBLOCKS|TIME|ENSEMBLE)\b/i.test(headText(head).replace(/^\s*#.*/gm, '')),
  async open(path, context) {
    const parts: Part[] = [];
    const notes: string[] = [];
    let times: number[] = [];
    let blocks = 1;
    for (const line of (await readText(path)).split(/[\r\n]+/).map((text) => text.trim())) {
      if (line === '' || line.startsWith('#')) continue;
      if (line.includes('\0')) throw new Error('it is not a list of file names');
      const [keyword, value] = line.startsWith('!') ? line.toUpperCase().split(/\s+/) : [];
      if (keyword === undefined) parts.push({ file: line });
      else if (keyword === '!NBLOCKS') blocks = parseCount(value, '!NBLOCKS');
      else if (keyword === '!TIME') times.push(requireNumber(value ?? ''));
      else if (keyword !== '!ENSEMBLE') throw new Error(`the directive ${quote(line)} is unknown`);
    }
    const count = Math.floor(parts.length / blocks);
    if (parts.length % blocks !== 0) {
      throw new Error(`it lists ${parts.length} files, which is not a multiple of its !NBLOCKS of ${blocks}`);
    }
    if (times.length > 0 && (times.length < count || !times.every(Number.isFinite))) {
      notes.push(`The ${times.length} !TIME lines do not give a time for each of the ${count} steps and are ignored.`);
      times = [];
    }
    const steps = Array.from({ length: count }, (_, state) => parts.slice(state * blocks, (state + 1) * blocks));
    return databaseOfSteps(path, { format: VISIT_INDEX.name, steps, times: times.slice(0, count), notes }, context);
  },
};
