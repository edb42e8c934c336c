import { parse } from 'yaml';
import type { Ignored } from '../../shared/attribute-files/from-xml.ts';
import { FarglassError } from '../../shared/errors.ts';
import { MAX_SMALL_FILE_BYTES } from '../../shared/protocol/files.ts';
import { decodeText } from '../../shared/text.ts';
import { asLiteral, insideFolder } from '../follow/image-names.ts';
import { Entry, Omissions, quoted, Unusable } from './entry.ts';
import { Queries } from './evaluate.ts';
import { readFilter, readQuery } from './filters.ts';
import type { Filter } from './flow.ts';
import { type AscentPlot, readPlot } from './plots.ts';
import { type AscentRender, readRenders } from './renders.ts';

export interface AscentScene {
  plots: (AscentPlot & { filters: Filter[] })[];
  renders: AscentRender[];
}

export interface AscentActions {
  file: string;
  scenes: AscentScene[];
  /** What the file holds, whether or not we can do it. */
  outline: {
    actions: string[];
    pipelines?: Record<string, string[]>;
    scenes?: Record<string, Record<string, string>[]>;
    extracts?: Record<string, string>;
  };
  ignored: Ignored[];
}

/** What each action that we read holds. */
const SECTIONS = {
  add_pipelines: 'pipelines',
  add_scenes: 'scenes',
  add_extracts: 'extracts',
  add_queries: 'queries',
} as const;
/** Early versions needed these around every list. */
const WITHOUT_CONTENT = ['execute', 'reset'];

/** Every leaf stays text, so that a name such as 001 or "no" is not taken for something else. */
function parseTree(file: string, bytes: Uint8Array): unknown[] {
  const refuse = (cause: string): never => {
    throw new FarglassError(`${file} is not a usable Ascent actions file: ${cause}.`);
  };
  if (bytes.length > MAX_SMALL_FILE_BYTES) refuse(`it is larger than the limit of ${MAX_SMALL_FILE_BYTES >> 20} MB`);
  let text = decodeText(bytes).replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  // Conduit lets JSON have comments.
  if (/^\s*(\/\/.*\s*)*[[{]/.test(text))
    text = text.replace(/("(?:[^"\\\n]|\\.)*")|\/\/.*/g, '$1').replaceAll('\t', ' ');
  let tree: unknown;
  try {
    tree = parse(text, { schema: 'failsafe', mapAsMap: true, merge: true, logLevel: 'error' });
    JSON.stringify(tree, (_key, value) => (value instanceof Map ? [...value.values()] : value));
  } catch (error) {
    refuse(error instanceof RangeError ? 'it is nested too deeply' : (error as Error).message.split(/[.:]?\n|; /)[0]);
  }
  const list = tree instanceof Map ? (tree.has('action') ? [tree] : [...tree.values()]) : tree;
  if (!Array.isArray(list)) return refuse('it is not a list of actions');
  const nameless = list.findIndex((item) => !(item instanceof Map && item.get('action')?.trim?.()));
  return nameless < 0 ? list : refuse(`entry ${nameless + 1} has no "action"`);
}

/** Nothing in the file is run, and no file that it names is read. */
export function readActions(file: string, bytes: Uint8Array): AscentActions {
  const omissions = new Omissions();
  const actions = parseTree(file, bytes).map((action) => new Entry(action));
  const names = actions.map((action) => action.required('action').word());
  const sections = { pipelines: [] as Entry[], scenes: [] as Entry[], extracts: [] as Entry[], queries: [] as Entry[] };
  for (const [i, action] of actions.entries()) {
    const name = names[i];
    const section = Object.hasOwn(SECTIONS, name) && SECTIONS[name as keyof typeof SECTIONS];
    const label = new Entry(null, name);
    if (section) sections[section].push(...omissions.attempt(label, () => childrenOf(action, section)).flat());
    else action.skip();
    if (!section && !WITHOUT_CONTENT.includes(name)) omissions.add(label, 'Farglass lacks this action.');
  }
  const outline = { actions: names, ...outlineOf(sections) };
  for (const extract of sections.extracts) {
    const type = textOf(extract, 'type');
    const reason = ['python', 'jupyter'].includes(type) ? 'Its script is not run.' : 'Farglass makes no extracts.';
    omissions.add(extract, `It is a ${quoted(type)} extract. ${reason}`);
  }
  const queries = new Queries();
  const derived = sections.queries.flatMap((query) => omissions.attempt(query, () => readQuery(query, queries)));
  const filtersOf = readPipelines(sections.pipelines, queries, omissions);
  const scenes = sections.scenes.flatMap((scene) =>
    omissions.attempt(scene, () => {
      const plots = childrenOf(scene, 'plots').flatMap((entry) =>
        omissions.attempt(entry, () => {
          const plot = readPlot(entry, omissions);
          return { ...plot, filters: [...derived, ...filtersOf(plot.pipeline)] };
        }),
      );
      return { plots, renders: readRenders(scene, omissions) };
    }),
  );
  const unread = actions.flatMap((action) => action.unread());
  const ignored = [...omissions.list, ...unread.map((name) => ({ name, reason: 'Farglass lacks this parameter' }))];
  return { file, outline, ignored, scenes: withNames(scenes.filter(({ plots }) => plots.length > 0)) };
}

function childrenOf(entry: Entry, name: string): Entry[] {
  if (!entry.has(name)) throw new Unusable(`It has no "${name}".`);
  return entry.required(name).children();
}

/** Gives the filters of a pipeline, with those of the one that it starts from. */
function readPipelines(entries: Entry[], queries: Queries, omissions: Omissions): (name?: string) => Filter[] {
  const pipelines = new Map<string, { input?: string; filters: Filter[]; whole: boolean }>();
  for (const entry of entries) {
    omissions.attempt(entry, () => {
      const input = entry.optional('pipeline')?.text();
      const listed = entry.children().filter(({ name }) => name !== 'pipeline');
      const filters = listed.flatMap((filter) => omissions.attempt(filter, () => readFilter(filter, queries)));
      pipelines.set(entry.name, { input, filters, whole: filters.length === listed.length });
    });
  }
  const filtersOf = (name?: string, behind: string[] = []): Filter[] => {
    const pipeline = pipelines.get(name ?? '');
    if (name === undefined || (!pipeline && ['default', 'source'].includes(name))) return [];
    if (!pipeline) throw new Unusable(`There is no pipeline ${quoted(name)}.`);
    if (behind.includes(name)) throw new Unusable(`The pipeline ${quoted(name)} starts from itself.`);
    // Drawn without the filter, it would pass for what was asked.
    if (!pipeline.whole) throw new Unusable(`It is left out, since its pipeline ${quoted(name)} is incomplete.`);
    return [...filtersOf(pipeline.input, [...behind, name]), ...pipeline.filters];
  };
  return filtersOf;
}

/** A single render with no name takes the usual one, and several take those of their scenes. */
function withNames(scenes: AscentScene[]): AscentScene[] {
  if (scenes.flatMap(({ renders }) => renders).filter(({ name }) => name === undefined).length < 2) return scenes;
  const usual = (label: string): string => `${asLiteral(insideFolder(label.replace(/[\\/]/g, '_')).path)}_%04d`;
  return scenes.map(({ plots, renders }) => ({
    plots,
    renders: renders.map((render) => ({ ...render, name: render.name ?? usual(render.label) })),
  }));
}

/** For the outline, which tells what is there without judging it. */
function leniently<Result>(read: () => Result, fallback: Result): Result {
  return new Omissions().attempt(new Entry(null), read)[0] ?? fallback;
}

const textOf = (entry: Entry, name: string): string =>
  leniently(() => entry.required(name)[name === 'type' ? 'word' : 'text'](), '');

function outlineOf(sections: Record<'pipelines' | 'scenes' | 'extracts', Entry[]>): object {
  const members = (entry: Entry): Entry[] => leniently(() => entry.children(), []);
  const describe = {
    pipelines: (entry: Entry) => members(entry).flatMap((filter) => textOf(filter, 'type') || []),
    scenes: (entry: Entry) =>
      members(entry.group('plots')).map((plot) =>
        Object.fromEntries(
          ['type', 'field', 'pipeline'].flatMap((key) => (plot.has(key) ? [[key, textOf(plot, key)]] : [])),
        ),
      ),
    extracts: (entry: Entry) => textOf(entry, 'type'),
  };
  const filled = (['pipelines', 'scenes', 'extracts'] as const).filter((key) => sections[key].length > 0);
  return Object.fromEntries(
    filled.map((key) => [key, Object.fromEntries(sections[key].map((entry) => [entry.name, describe[key](entry)]))]),
  );
}
