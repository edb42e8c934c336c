import { FarglassError } from '../errors.ts';
import { count } from '../text.ts';

export interface TimeLimit {
  /** As Slurm is given it. */
  text: string;
  /** Infinity for no limit. */
  seconds: number;
}

const [MINUTE, HOUR, DAY] = [60, 3600, 86400];

/** Slurm's forms: M, M:S, H:M:S, D-H, D-H:M, D-H:M:S and UNLIMITED. Undefined for other text. */
export function slurmSeconds(text: string): number | undefined {
  if (/^(unlimited|infinite)$/i.test(text)) return Infinity;
  const match = /^(?:(\d+)-)?(\d+(?::\d+){0,2})$/.exec(text);
  if (!match) return undefined;
  const parts = match[2].split(':').map(Number);
  const units = match[1] !== undefined || parts.length === 3 ? [HOUR, MINUTE, 1] : [MINUTE, 1];
  return parts.reduce((sum, part, i) => sum + part * units[i], Number(match[1] ?? 0) * DAY);
}

const AMOUNT = /(\d+(?:\.\d+)?)\s*(d(?:ays?)?|h(?:ours?|rs?)?|m(?:inutes?|ins?)?|s(?:econds?|ecs?)?)\s*/g;
const UNITS: Record<string, number> = { d: DAY, h: HOUR, m: MINUTE, s: 1 };

/** Takes Slurm's forms, and those with units that VisIt's manual suggests, such as `30m` or `1h 30m`. */
export function parseTimeLimit(input: string): TimeLimit {
  const text = input.trim();
  const native = slurmSeconds(text);
  if (native !== undefined) return { text, seconds: native || Infinity };
  let total = 0;
  const rest = text.toLowerCase().replace(AMOUNT, (_, amount: string, unit: string) => {
    total += Number(amount) * UNITS[unit[0]];
    return '';
  });
  const seconds = Math.round(total);
  if (rest || seconds === 0) {
    throw new FarglassError(`"${input}" is not a time limit.`, {
      code: 'bad-time-limit',
      hint: 'Set the time limit (--time-limit) to minutes (30), H:M:S (1:30:00), D-H (2-12) or an amount such as 90m.',
    });
  }
  const clock = [Math.floor(seconds / HOUR), Math.floor(seconds / MINUTE) % 60, seconds % 60];
  return { text: clock.map((part) => String(part).padStart(2, '0')).join(':'), seconds };
}

export function describeDuration(seconds: number): string {
  if (seconds === Infinity) return 'no time limit';
  const parts: [number, string][] = [
    [Math.floor(seconds / DAY), 'day'],
    [Math.floor(seconds / HOUR) % 24, 'hour'],
    [Math.floor(seconds / MINUTE) % 60, 'minute'],
    [seconds % 60, 'second'],
  ];
  return parts.flatMap(([amount, unit]) => (amount ? [count(amount, unit)] : [])).join(' ') || '0 seconds';
}
