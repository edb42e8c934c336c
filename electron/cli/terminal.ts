import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { cancelled } from '../../shared/errors.ts';
import type { Progress } from '../../shared/protocol/engine.ts';

/** Names from files and hosts must not be able to steer the terminal. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is removed
export const printable = (text: string): string => text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, '');

let progressShown = false;

/** One line on a terminal that the next output replaces. Elsewhere it shows nothing. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`\r\x1b[K${printable(text).slice(0, (process.stderr.columns || 80) - 1)}`);
  progressShown = text !== '';
}

/** A message on standard error. */
export function say(text: string): void {
  if (progressShown) showProgress('');
  process.stderr.write(`${printable(text)}\n`);
}

/** A command's result: one JSON value with `--json`, else the text. */
export function printResult(options: { json?: boolean }, value: unknown, text: string): void {
  if (progressShown) showProgress('');
  const output = options.json ? JSON.stringify(value, null, 2) : printable(text);
  if (output) process.stdout.write(`${output}\n`);
}

export function shortNumber(value: number | null | undefined): string {
  if (typeof value !== 'number') return '-';
  const rounded = Number(value.toPrecision(6));
  const size = Math.abs(rounded);
  return size > 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : `${rounded}`;
}

export function table(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  return rows
    .map((row) =>
      row
        .map((cell, i) => cell.padEnd(widths[i]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export const hasTerminal = (): boolean => process.stdin.isTTY === true;

export async function readLine(prompt: string, echo: boolean, signal?: AbortSignal): Promise<string> {
  if (progressShown) showProgress('');
  const output = echo ? process.stderr : new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  if (!echo) process.stderr.write(printable(prompt));
  try {
    return await new Promise<string>((resolve, reject) => {
      reader.on('close', () => reject(cancelled()));
      reader.question(printable(prompt), { signal }).then(resolve, reject);
    });
  } finally {
    reader.close();
    if (!echo) process.stderr.write('\n');
  }
}

export function reportProgress({ label, fraction }: Progress): void {
  showProgress(fraction === undefined ? label : `${label} ${Math.round(100 * fraction)}%`);
}
