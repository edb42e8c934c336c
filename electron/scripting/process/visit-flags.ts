import { FarglassError } from '../../../shared/errors.ts';
import type { EngineChoice } from '../../../shared/protocol/hosts.ts';
import type { ImageSize } from '../../../shared/protocol/scripting.ts';
import { choiceOfFlag, ENGINE_FLAGS } from './engine-flags.ts';

export interface VisitFlags {
  script?: string;
  /** What is left for the script. */
  args: string[];
  /** Farglass's own options, still to be parsed. */
  options: string[];
  choice: EngineChoice;
  switches: Set<string>;
  source?: string;
  windowSize?: ImageSize;
  withoutEffect: string[];
}

/** How `import visit` starts its server. */
export const SERVE_FLAG = '-serve-python';

const SWITCHES = [
  '-cli',
  '-nowin',
  '-ni',
  '-quiet',
  '-nosplash',
  '-py2to3',
  '-version',
  '-forceinteractivecli',
  SERVE_FLAG,
];
const IDLE_SWITCHES = [
  '-small',
  '-nowindowmetrics',
  '-norun',
  '-verbose',
  '-timing',
  '-timings',
  '-par',
  '-hw-accel',
  '-no-launch-x',
  '-launch-x',
  '-forcestatic',
  '-noloopback',
  '-sshtunneling',
];
const IDLE_WITH_VALUE = [
  '-v',
  '-l',
  '-la',
  '-dir',
  '-machinefile',
  '-assume_format',
  '-fallback_format',
  '-default_format',
  '-timeout',
  '-idle-timeout',
  '-launchengine',
  '-host',
  '-viewer_geometry',
];
const OWN_SWITCHES = ['--accept-host-key', '--allow-commands'];
const OWN_WITH_VALUE = ['--ssh-config', '--launch-profile', '--bank', '--partition', '--qos', '--time-limit'];
/** After the script's name these are more likely the script's own. */
const OWN_BEFORE_SCRIPT = ['--np', '--nodes', '--threads'];

export function isVisitCommandLine(words: string[]): boolean {
  return (
    words[0]?.startsWith('-') === true &&
    words.some((word) => ['-cli', '-s', '-nowin', '-version', SERVE_FLAG].includes(word))
  );
}

function sizeOf(geometry: string): ImageSize {
  const [width, height] = (/^(\d{1,5})x(\d{1,5})([+-]\d+){0,2}$/i.exec(geometry) ?? [0, 0, 0]).slice(1, 3).map(Number);
  if (width > 0 && height > 0) return { width, height };
  throw new FarglassError(`-geometry needs WIDTHxHEIGHT, not "${geometry}".`);
}

/** As in VisIt, a known flag counts wherever it stands and the rest go to the script. So does all that follows `--`. */
export function parseVisitFlags(words: string[]): VisitFlags {
  const flags: VisitFlags = { args: [], options: [], choice: {}, switches: new Set(), withoutEffect: [] };
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const value = (): string => {
      if (rest.length === 0) throw new FarglassError(`${word} needs a value.`);
      return rest.shift() as string;
    };
    const [option] = word.split('=');
    const takesValue = OWN_WITH_VALUE.includes(option) || (!flags.script && OWN_BEFORE_SCRIPT.includes(option));
    if (word === '--') flags.args.push(...rest.splice(0));
    else if (SWITCHES.includes(word)) flags.switches.add(word);
    else if (word === '-s' && !flags.script) flags.script = value();
    else if (word === '-o') flags.source = value().replace(/,\w+_\d+\.\d+$/, '');
    else if (word === '-geometry') flags.windowSize = sizeOf(value());
    else if (ENGINE_FLAGS.includes(word)) Object.assign(flags.choice, choiceOfFlag(word, value()));
    else if (IDLE_SWITCHES.includes(word)) flags.withoutEffect.push(word);
    else if (IDLE_WITH_VALUE.includes(word)) flags.withoutEffect.push(`${word} ${value()}`);
    else if (OWN_SWITCHES.includes(word) || (takesValue && word !== option)) flags.options.push(word);
    else if (takesValue) flags.options.push(word, value());
    else if (word.startsWith('-') && !flags.script) flags.withoutEffect.push(word);
    else flags.args.push(word);
  }
  return flags;
}
