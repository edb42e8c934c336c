import { FarglassError } from '../../../shared/errors.ts';
import type { Subsets } from '../../../shared/protocol/pipeline.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { isOn, type Subset, setsOf } from '../../../shared/scripting/subsets.ts';
import { suggest } from '../../../shared/text.ts';
import {
  action,
  dictionary,
  getter,
  optional,
  type Parameter,
  type ScriptFunctions,
  several,
  text,
  whole,
} from '../calls.ts';
import type { Session } from '../session/session.ts';

const ALL_ON: Subsets = { domainsOff: [], levelsOff: [], materialsOff: [] };

const setsOfPlot = (session: Session, { sourceId, variable }: PlotNode): Subset[] =>
  setsOf(session.scene, sourceOf(session.scene, sourceId), variable).sets;

/** Of the first active plot, or else of the active source. */
function activeSets(session: Session): ReturnType<typeof setsOf> {
  const plot = session.activePlots.at(0);
  const source = plot ? sourceOf(session.scene, plot.sourceId) : session.source;
  if (!source) throw new FarglassError('No database is open.');
  return setsOf(session.scene, source, plot?.variable);
}

function restrict(session: Session, plots: PlotNode[], on: (set: Subset, plot: PlotNode) => boolean): void {
  const commands = plots.map((plot) => {
    const off = setsOfPlot(session, plot).filter((set) => !on(set, plot));
    const lists = Object.keys(ALL_ON).map((list) => [
      list,
      off.filter((set) => set.list === list).map(({ key }) => key),
    ]);
    return { type: 'updatePlot', plotId: plot.id, subsets: Object.fromEntries(lists) as Subsets } as const;
  });
  session.apply(...commands);
}

/** Files call their domains blocks, patches and so on, so only the number counts. A material may go by its number. */
function isNamed({ name, list }: Subset, wanted: string): boolean {
  const number = (of: string): string | undefined => /\d+$/.exec(of)?.[0];
  return list === 'materialsOff'
    ? name === wanted || name.split(' ')[0] === wanted
    : Number(number(name)) === Number(number(wanted));
}

function listFunctions(noun: 'Materials' | 'Domains', list: keyof Subsets): ScriptFunctions {
  const inList = (sets: Subset[]): Subset[] => sets.filter((set) => set.list === list);
  const turn = (on: boolean): ScriptFunctions[string] =>
    action(
      `Turns ${noun.toLowerCase()} ${on ? 'on' : 'off'} in the active plots: those named, or all.`,
      { names: optional(several(text)) },
      (session, { names }) => {
        const plots = session.targets();
        const known = inList(plots.flatMap((plot) => setsOfPlot(session, plot)));
        const unknown = names?.find((name) => !known.some((set) => isNamed(set, name)));
        if (unknown !== undefined) {
          throw new FarglassError(`"${unknown}" is not among the plot's ${noun.toLowerCase()}.`, {
            hint: suggest(
              unknown,
              known.map(({ name }) => name),
            ),
          });
        }
        restrict(session, plots, (set, { subsets }) =>
          set.list === list && (names?.some((name) => isNamed(set, name)) ?? true) ? on : isOn(subsets, set),
        );
      },
    );
  const names = (session: Session): string[] => inList(activeSets(session).sets).map(({ name }) => name);
  return {
    [`Turn${noun}On`]: turn(true),
    [`Turn${noun}Off`]: turn(false),
    [`Get${noun}`]: getter(`The names of the active plot's ${noun.toLowerCase()}.`, {}, 'tuple[str, ...]', names),
    [`List${noun}`]: action(`Prints the names of the active plot's ${noun.toLowerCase()}.`, {}, (session) =>
      session.say(names(session).join(', ')),
    ),
  };
}

/** The sets that are off, each as its category and name. */
const restriction: Parameter<string[][]> = {
  python: 'SILRestriction',
  read: (value) => dictionary.read(value)?.$setsOff as string[][] | undefined,
};

export const SUBSET_FUNCTIONS: ScriptFunctions = {
  ...listFunctions('Materials', 'materialsOff'),
  ...listFunctions('Domains', 'domainsOff'),
  _subsets: getter('', {}, 'Any', (session) => {
    const { whole, sets } = activeSets(session);
    return [whole, sets.map((set) => [set.category, set.name, isOn(session.activePlots.at(0)?.subsets, set)])];
  }),
  SetPlotSILRestriction: action(
    'Applies a selection of domains and materials to the active plots, or to all.',
    { restriction, allPlots: optional(whole, 0) },
    (session, { restriction, allPlots }) => {
      const off = new Set(restriction.map((set) => set.join('\n')));
      restrict(session, session.targets(allPlots), ({ category, name }) => !off.has(`${category}\n${name}`));
    },
  ),
};
