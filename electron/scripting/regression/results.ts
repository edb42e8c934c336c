/* The layout of results.json, which is VisIt's. */

export interface TestOptions {
  data_dir: string;
  baseline_dir: string;
  output_dir: string;
  rebaseline: boolean;
  /** The percentage of pixels, and the mean difference, that an image must both exceed to fail. */
  pixdiff: number;
  avgdiff: number;
  numdifftol: number;
  /** Seconds for each script. */
  limit: number;
}

export interface ImageDifference {
  total_pixels: number;
  non_bg_pixels: number;
  diff_pixels: number;
  diff_percent: number;
  avg_pixels: number;
}

interface AnyCase {
  name: string;
  status: 'passed' | 'failed';
  /** Why it failed, or what was compared. */
  details: string;
}

export type ImageCase = AnyCase &
  ImageDifference & { diff_state: 'None' | 'Acceptable' | 'Unacceptable'; mode_specific: false };
export type TextCase = AnyCase & { nchanges: number; nlines: number };
export type ValueCase = AnyCase & { value_op: string };
export type Case = ImageCase | TextCase | ValueCase;

export interface Section {
  name: string;
  cases: Case[];
}

export interface TestScript {
  path: string;
  category: string;
  base: string;
}

export interface ScriptResult extends Omit<TestScript, 'path'> {
  index: number;
  file: string;
  return_code: number;
  num_cores: number;
  runtime: number;
  status: string;
  details: { result_code: number; sections: Section[] };
  /** Why the script did not end well, if it did not. */
  problem?: string;
}

export interface Results {
  info: { start_timestamp: string; end_timestamp: string; host: string; runtime: number };
  options: TestOptions;
  tests: string[];
  results: ScriptResult[];
}

export const CODES = { succeeded: 111, acceptable: 112, unacceptable: 113, skipped: 116, killed: 118 };

export const statusOf = (code: number): string =>
  Object.entries(CODES).find(([, known]) => known === code)?.[0] ?? 'failed';

export const hasPassed = ({ status }: ScriptResult): boolean => ['succeeded', 'acceptable', 'skipped'].includes(status);

export const casesOf = ({ details }: ScriptResult): Case[] => details.sections.flatMap(({ cases }) => cases);

/** Names a script's folder under `_run`, and its files under `json` and `html`. */
export const labelOf = ({ category, base }: Omit<TestScript, 'path'>): string => `${category}_${base}`;
