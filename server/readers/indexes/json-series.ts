import { headText, readText } from '../io/input-file.ts';
import { parseNumber } from '../io/number-scanner.ts';
import type { Format } from '../types.ts';
import { databaseOfSteps } from './steps.ts';

export const JSON_SERIES: Format = {
  name: 'ParaView file series',
  extensions: ['.series'],
  recognises: (head) => /^\s*\{[\s\S]*"file-series-version"/.test(headText(head)),
  async open(path, context) {
    // ParaView's parser lets a list end with a comma, and simulations that append to the list rely on it.
    const { files } = JSON.parse((await readText(path)).replace(/(?<=\})\s*,(?=\s*\])/g, '')) ?? {};
    if (!Array.isArray(files)) throw new Error('it has no "files" list');
    const entries = files.map((entry, index) => {
      const time = typeof entry?.time === 'string' ? parseNumber(entry.time) : entry?.time;
      if (typeof entry?.name !== 'string') throw new Error(`entry ${index + 1} has no "name"`);
      if (entry.time !== undefined && !Number.isFinite(time))
        throw new Error(`the time of ${entry.name} is not a number`);
      return { file: entry.name as string, time: time as number };
    });
    const timed = entries.every(({ time }) => time !== undefined);
    const kept = timed
      ? [...new Map(entries.map((entry) => [entry.time, entry])).values()].sort((a, b) => a.time - b.time)
      : entries;
    const times = timed ? kept.map(({ time }) => time) : [];
    return databaseOfSteps(
      path,
      { format: JSON_SERIES.name, steps: kept.map(({ file }) => [{ file }]), times },
      context,
    );
  },
};
