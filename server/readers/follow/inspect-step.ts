import { stat } from 'node:fs/promises';
import { toFailure } from '../../../shared/errors.ts';
import type { StepInfo } from '../../../shared/protocol/catalog.ts';
import { FileStamps, noteFile } from '../../file-stamps.ts';
import { mapLimited } from '../../promises.ts';
import { truncated } from '../io/failures.ts';
import { readUpTo, withFile } from '../io/input-file.ts';
import type { Database, Domain, ReadRequest, Step } from '../types.ts';

/** A step up to this size is read through. Of a larger one, a login node reads only the headers and the ends. */
const READ_THROUGH_BYTES = 32 * 2 ** 20;
const END_BYTES = 256;
const MOST_ENDS_READ = 16;
const LINE_END = 'the end of its last line';

/** What one look at a step's files found. */
export interface Inspection {
  stamps: FileStamps;
  /** When any of them last changed, as far as is known. */
  changedAtMs: number;
  /** Why it is surely not whole. */
  fault?: string;
  /** Why it may not be. */
  doubt?: string;
  /** What it has that a half-written step could lack and still be read, in words for the user. */
  traits: string[];
  time?: number;
  cycle?: number;
}

/** `sourceFiles` are those that the database read on opening, where it holds the step itself. */
export async function inspectStep(
  database: Database,
  state: number,
  sourceFiles: string[],
  nowMs: number,
): Promise<Inspection> {
  const found: Inspection = { stamps: new FileStamps(), changedAtMs: nowMs, traits: [] };
  try {
    await found.stamps.record(async () => {
      for (const path of sourceFiles) noteFile(path);
      const step = await database.step(state);
      const reads = await wholeReads(step);
      const statuses = await mapLimited(found.stamps.paths, (path) => stat(path).catch(() => undefined));
      const files = step.witnesses ? [] : found.stamps.paths.filter((_, i) => statuses[i]?.isFile());
      const small = statuses.reduce((bytes, status) => bytes + (status?.size ?? 0), 0) <= READ_THROUGH_BYTES;
      const lastChange = statuses.reduce((last, status) => Math.max(last, status?.ctimeMs ?? 0), 0);
      found.changedAtMs = Math.min(nowMs, lastChange || nowMs);
      const ends = await mapLimited(small ? files.slice(-MOST_ENDS_READ) : files, (path) => endOf(path, !small));
      found.doubt = await readingDoubt(
        small || step.witnesses ? reads : reads.flatMap(lastPlane).slice(-MOST_ENDS_READ),
      );
      const lines = ends.length > 0 && ends.every((end) => /^[\t\r\n -~]*\n$/.test(end)) ? [LINE_END] : [];
      found.traits = [...traitsOf(step.info, database.filesOf?.(state).length ?? 0), ...lines];
      Object.assign(found, { time: step.info.time, cycle: step.info.cycle });
    });
  } catch (error) {
    found.fault = toFailure(error).message;
  }
  return found;
}

interface Read {
  domain: Domain;
  request: ReadRequest;
}

/** Opening a domain reads its file's header, which finds a part that is missing or cut short. */
async function wholeReads(step: Step): Promise<Read[]> {
  const { variables } = step.info;
  const meshes = step.info.meshes.filter(({ name }) => step.witnesses?.includes(name) ?? true);
  const wanted = meshes.flatMap(({ name, domains }) => {
    const request = { variables: variables.filter(({ mesh }) => mesh === name).map((variable) => variable.name) };
    return Array.from({ length: domains }, (_, index) => ({ name, index, request }));
  });
  return mapLimited(wanted, async ({ name, index, request }) => ({ domain: await step.domain(name, index), request }));
}

function lastPlane({ domain, request }: Read): Read[] {
  const last = (domain.dimensions?.[2] ?? 0) - 1;
  return last > 1 ? [{ domain, request: { variables: request.variables.slice(-1), slab: [last - 1, last] } }] : [];
}

/** A variable may be unreadable for good, which must not hold its step back for ever. */
async function readingDoubt(reads: Read[]): Promise<string | undefined> {
  try {
    for (const { domain, request } of reads) await domain.read(request);
    return undefined;
  } catch (error) {
    const { code, message } = toFailure(error);
    if (code === 'missing-file' || /truncated/.test(message)) throw error;
    return code === 'unsupported-feature' ? undefined : message;
  }
}

function endOf(path: string, mustBeClosed: boolean): Promise<string> {
  return withFile(path, async (file) => {
    const end = (await readUpTo(file, Math.max(0, file.size - END_BYTES), END_BYTES)).toString('latin1');
    if (mustBeClosed && !end.includes('</VTKFile>') && (await readUpTo(file, 0, END_BYTES)).includes('<VTKFile'))
      throw truncated('it has no closing tag');
    return end;
  });
}

function traitsOf({ variables }: StepInfo, parts: number): string[] {
  return [
    ...variables.map(({ name }) => `the variable ${name}`),
    ...Array.from({ length: parts }, (_, i) => `file ${i + 1}`),
  ];
}
