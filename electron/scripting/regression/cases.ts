import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import { describeFailure, FarglassError, toFailure } from '../../../shared/errors.ts';
import type { SaveWindow } from '../../../shared/scripting/settings.ts';
import { decodeText } from '../../../shared/text.ts';
import { writeAtomically } from '../../write-atomically.ts';
import {
  getter,
  optional,
  PythonError,
  real,
  type ScriptFunctions,
  type SentObject,
  sentObject,
  text,
  whole,
} from '../calls.ts';
import { imageSize } from '../functions/saving.ts';
import { attributesOf } from '../object-types.ts';
import { renderWindow } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';
import { compareImages, compareTexts, linesOf } from './compare.ts';
import {
  type Case,
  CODES,
  type ImageCase,
  labelOf,
  type Section,
  type TestOptions,
  type TestScript,
  type TextCase,
} from './results.ts';

const UNMEASURED = { total_pixels: 0, non_bg_pixels: 0, diff_pixels: 0, diff_percent: 0, avg_pixels: 0 };
const REBASELINED = 'This is now the baseline.';

type Folder = 'baseline' | 'current' | 'diff';

export function caseFile(
  options: TestOptions,
  { category, base }: Omit<TestScript, 'path'>,
  folder: Folder,
  file: string,
): string {
  return join(folder === 'baseline' ? options.baseline_dir : join(options.output_dir, folder), category, base, file);
}

export const runFolder = (options: TestOptions, script: Omit<TestScript, 'path'>): string =>
  join(options.output_dir, '_run', `_${labelOf(script)}`);

function decodedImage(bytes: Uint8Array, path: string): PNG {
  try {
    return PNG.sync.read(Buffer.from(bytes));
  } catch {
    throw new FarglassError(`${path} is not a PNG image.`);
  }
}

/** Otherwise a plot that failed could become a blank baseline unnoticed. */
function withUndrawnPlots({ plots, undrawn, lastError }: Session, one: ImageCase): ImageCase {
  if (!plots.some(({ id }) => undrawn.has(id))) return one;
  return { ...one, details: `${one.details} The picture lacks a plot that is not drawn. ${lastError}`.trim() };
}

/** The cases of one script, and the functions with which it adds to them. */
export class Cases {
  readonly sections: Section[] = [{ name: '<default>', cases: [] }];
  /** Set when the script reaches Exit(). */
  exitCode?: number;

  constructor(
    private readonly script: TestScript,
    private readonly options: TestOptions,
  ) {}

  /** What the cases so far come to. */
  get code(): number {
    const cases = this.sections.flatMap((section) => section.cases);
    if (cases.some(({ status }) => status === 'failed')) return CODES.unacceptable;
    return cases.some((one) => 'diff_state' in one && one.diff_state === 'Acceptable')
      ? CODES.acceptable
      : CODES.succeeded;
  }

  readonly functions: ScriptFunctions = {
    _testOptions: getter('', {}, 'Any', () => this.options),
    _testSection: getter(
      '',
      { name: text },
      'None',
      (_session, { name }) => void this.sections.push({ name, cases: [] }),
    ),
    _testValue: getter(
      '',
      { name: text, operation: text, passed: whole, details: text },
      'int',
      (_session, { name, operation, passed, details }) =>
        this.add({ name, status: passed ? 'passed' : 'failed', value_op: operation, details }),
    ),
    _testText: getter(
      '',
      { name: text, content: text, expected: optional(text), tolerance: optional(real) },
      'int',
      async (_session, { name, content, expected, tolerance }) =>
        this.add(
          await this.textCase(name, content, expected, tolerance ?? this.options.numdifftol).catch((error) => ({
            ...this.failure(name, error),
            nchanges: linesOf(content).length,
            nlines: linesOf(content).length,
          })),
        ),
    ),
    _testImage: getter(
      '',
      { name: text, saving: optional(sentObject), saved: whole, pixdiff: optional(real), avgdiff: optional(real) },
      'int',
      async (session, { name, saving, saved, pixdiff, avgdiff }) => {
        const limits = { pixdiff: pixdiff ?? this.options.pixdiff, avgdiff: avgdiff ?? this.options.avgdiff };
        const measured = this.currentImage(session, name, saving, saved).then((png) =>
          this.imageCase(session, name, png, limits).then((one) => withUndrawnPlots(session, one)),
        );
        return this.add(
          await measured.catch(
            (error): ImageCase => ({
              ...this.failure(name, error),
              ...UNMEASURED,
              diff_state: 'Unacceptable',
              mode_specific: false,
            }),
          ),
        );
      },
    ),
    _testExit: getter('', { code: whole }, 'int', (_session, { code }) => {
      this.exitCode = code;
      return code || this.code;
    }),
  };

  private add(one: Case): number {
    this.sections[this.sections.length - 1].cases.push(one);
    return Number(one.status === 'passed');
  }

  private failure(name: string, error: unknown): Pick<Case, 'name' | 'status' | 'details'> {
    if (error instanceof PythonError) throw error;
    return { name, status: 'failed', details: describeFailure(toFailure(error)) };
  }

  private file(folder: Folder, name: string, extension: string): string {
    if (name === '' || /[\\/\0]/.test(name))
      throw new PythonError('ValueError', `A case's name is that of its file, so it cannot be "${name}".`);
    return caseFile(this.options, this.script, folder, name + extension);
  }

  private readBaseline(path: string): Promise<Buffer> {
    return readFile(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') throw error;
      throw new FarglassError(`There is no baseline ${path}.`, {
        hint: 'If the result is right, run again with --rebaseline.',
      });
    });
  }

  /** Runs the comparison. When rebaselining, one that is not a match stores the new content and is run again. */
  private async settled<Kind extends Case>(
    path: string,
    content: string | Uint8Array,
    compare: () => Promise<Kind>,
  ): Promise<Kind> {
    if (!this.options.rebaseline) return compare();
    const first = await compare().catch(() => undefined);
    if (first?.status === 'passed') return first;
    await writeAtomically(path, content);
    return { ...(await compare()), details: REBASELINED };
  }

  private async textCase(name: string, given: string, expected: string | null, tolerance: number): Promise<TextCase> {
    const { options, script } = this;
    const content = given
      .replaceAll(runFolder(options, script), 'VISIT_TOP_DIR/test')
      .replaceAll(options.data_dir, 'VISIT_TOP_DIR/data');
    const path = this.file('baseline', name, '.txt');
    await writeAtomically(this.file('current', name, '.txt'), content);
    const compare = async (): Promise<TextCase> => {
      const { changes, listing } = compareTexts(
        expected ?? decodeText(await this.readBaseline(path)),
        content,
        tolerance,
      );
      await writeAtomically(this.file('diff', name, '.txt'), listing);
      const nlines = linesOf(content).length;
      const details = changes ? `${changes} of ${nlines} lines differ.` : '';
      return { name, status: changes ? 'failed' : 'passed', details, nchanges: changes, nlines };
    };
    return expected === null ? this.settled(path, content, compare) : compare();
  }

  private async currentImage(
    session: Session,
    name: string,
    saving: SentObject | null,
    saved: number,
  ): Promise<Uint8Array> {
    const path = this.file('current', name, '.png');
    if (saved) return readFile(path);
    const { size } = session.window;
    const png = await renderWindow(
      session,
      'png',
      saving ? imageSize(attributesOf(session, saving) as AttributesOf<typeof SaveWindow.fields>, size) : size,
    );
    await writeAtomically(path, png);
    return png;
  }

  private imageCase(
    session: Session,
    name: string,
    png: Uint8Array,
    limits: Pick<TestOptions, 'pixdiff' | 'avgdiff'>,
  ): Promise<ImageCase> {
    const path = this.file('baseline', name, '.png');
    const current = decodedImage(png, this.file('current', name, '.png'));
    const background = (session.view.annotation.backgroundColor ?? [255, 255, 255]) as number[];
    return this.settled(path, png, async () => {
      const { picture, ...measures } = compareImages(
        decodedImage(await this.readBaseline(path), path),
        current,
        background,
      );
      const { diff_pixels, diff_percent, avg_pixels } = measures;
      await writeAtomically(this.file('diff', name, '.png'), PNG.sync.write(picture));
      const failed = diff_percent > limits.pixdiff && avg_pixels > limits.avgdiff;
      return {
        name,
        status: failed ? 'failed' : 'passed',
        details: diff_pixels
          ? `${diff_pixels} pixels differ (${diff_percent.toPrecision(3)}% of the foreground); the mean difference is ${avg_pixels.toPrecision(3)}.`
          : '',
        diff_state: failed ? 'Unacceptable' : diff_pixels ? 'Acceptable' : 'None',
        mode_specific: false,
        ...measures,
      };
    });
  }
}
