import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { FarglassError } from '../../../shared/errors.ts';
import { readAll } from './read.ts';

/** Messages that mean a reader tripped over the file instead of checking it. */
const ACCIDENT =
  /undefined|is not a function|not iterable|Invalid (?:typed )?array|out of bounds|outside the bounds|call stack/;

/**
 * Cuts `victim` short and changes its bytes, in seeded ways, and reads `entry` each time. Every read must give
 * a result or an error that names a file. The victim is restored afterwards.
 */
export async function expectSurvivesDamage(entry: string, victim = entry, runs = 60): Promise<void> {
  const original = readFileSync(victim);
  const position = fc.nat(original.length - 1);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0199-. \n"<>\0'), 255));
  const changes = fc.array(fc.tuple(position, byte), { minLength: 1, maxLength: 4 });
  try {
    for (const damage of fc.sample(fc.oneof(position, changes, changes), { seed: 1, numRuns: runs, unbiased: true })) {
      const bytes = Buffer.from(typeof damage === 'number' ? original.subarray(0, damage) : original);
      for (const [at, value] of typeof damage === 'number' ? [] : damage) bytes[at] = value;
      writeFileSync(victim, bytes);
      await readAll(entry).catch((error) => {
        const context = `${victim} damaged by ${JSON.stringify(damage)}`;
        expect(error, context).toBeInstanceOf(FarglassError);
        expect(error.message, context).toMatch(/[/\\]/);
        expect(error.message, context).not.toMatch(ACCIDENT);
      });
    }
  } finally {
    writeFileSync(victim, original);
  }
}
