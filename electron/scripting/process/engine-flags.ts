import { FarglassError } from '../../../shared/errors.ts';
import type { EngineChoice } from '../../../shared/protocol/hosts.ts';

const COUNTS = { '-np': 'ranks', '-nn': 'nodes' } as const;
const NAMES = { '-b': 'bank', '-p': 'partition', '-t': 'timeLimit' } as const;

/** VisIt's flags that describe an engine. Each takes a value. */
export const ENGINE_FLAGS = [...Object.keys(COUNTS), ...Object.keys(NAMES)];

export function choiceOfFlag(flag: string, value: string): EngineChoice {
  if (Object.hasOwn(NAMES, flag)) return { [NAMES[flag as '-b']]: value };
  if (!/^0*[1-9]\d{0,8}$/.test(value))
    throw new FarglassError(`${flag} needs a whole number, 1 or more, not "${value}".`);
  return { [COUNTS[flag as '-np']]: Number(value) };
}
