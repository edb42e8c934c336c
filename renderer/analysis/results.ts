import { create } from 'zustand';
import type { Failure } from '../../shared/errors.ts';
import { removingMarks } from '../../shared/scene/marks.ts';
import type { TaskProgress } from '../common/use-task.ts';
import { attempt } from '../state/notices.ts';
import { applyCommands, currentScene } from '../state/scene.ts';

interface Curve {
  name: string;
  x: number[];
  /** NaN where there is no value. */
  y: number[];
}

export interface Result {
  id: number;
  title: string;
  /** The file, variable and time that it is of. */
  subject: string;
  /** Present while it runs. */
  progress?: TaskProgress;
  failure?: Failure;
  text?: string;
  /** In full precision, where the text may be rounded. */
  value?: number | number[] | null;
  chart?: { xLabel: string; curves: Curve[] };
  followOverTime?(): void;
  cancel(): void;
}

type Tool = 'camera' | 'pick' | 'lineout';

interface AnalysisState {
  /** The query panel is shown. */
  open: boolean;
  tool: Tool;
  pickBy: 'ZonePick' | 'NodePick';
  /** Newest first. */
  results: Result[];
  shownId?: number;
}

export const useAnalysis = create<AnalysisState>(() => ({
  open: false,
  tool: 'camera',
  pickBy: 'ZonePick',
  results: [],
}));

export const toggleQueries = (): void => useAnalysis.setState(({ open }) => ({ open: !open, tool: 'camera' }));

/** The panel opens with the tool, so that the view does not change its size under the first click. */
export const chooseTool = (tool: Tool): void =>
  useAnalysis.setState(({ open }) => ({ tool, open: open || tool !== 'camera' }));

const MOST_KEPT = 100;
let nextId = 1;

/** Returns the function that changes the result. */
export function addResult(result: Omit<Result, 'id'>): (changes: Partial<Result>) => void {
  const id = nextId++;
  useAnalysis.setState(({ results }) => ({
    open: true,
    shownId: id,
    results: [{ ...result, id }, ...results].slice(0, MOST_KEPT),
  }));
  return (changes) =>
    useAnalysis.setState(({ results }) => ({
      results: results.map((entry) => (entry.id === id ? { ...entry, ...changes } : entry)),
    }));
}

export function clearResults(): void {
  for (const result of useAnalysis.getState().results) result.cancel();
  useAnalysis.setState({ results: [] });
  const removals = removingMarks(currentScene().plots);
  if (removals.length > 0) attempt(applyCommands(removals));
}
