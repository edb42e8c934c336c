import { findByName } from '../../shared/definitions/registry.ts';
import type { DrawItem, EngineMethods, QueryRequest, QueryResult } from '../../shared/protocol/engine.ts';
import { expandHome } from '../account.ts';
import { adoptPlugins } from '../plugins/adopt.ts';
import { QUERIES } from '../queries/all.ts';
import { draw } from './draw.ts';
import { evaluate, type Session } from './evaluate.ts';
import { exportAs } from './export/formats.ts';
import { exportSeries } from './export/series.ts';
import { exportData } from './export/vtk-xml.ts';
import { SLAB_NODES } from './slabs.ts';
import type { Sources } from './sources.ts';
import { statistics } from './statistics.ts';
import type { Team, TeamContext } from './types.ts';

type TaskMethod = 'draw' | 'query' | 'statistics' | 'export' | 'exportSeries';
export type Task = { [Name in TaskMethod]: { method: Name; request: EngineMethods[Name]['params'] } }[TaskMethod];
export type TaskItem = DrawItem;

/** What a member has added to the counts of a step since it last said. */
export interface TaskProgress {
  kind: 'counts';
  label: string;
  done: number;
  total: number;
}

export interface Member {
  team: Team;
  sources: Sources;
  signal: AbortSignal;
  slabNodes?: number;
  emit(item: TaskItem): Promise<void>;
  progress(progress: TaskProgress): void;
}

const MAX_WARNINGS = 20;

/** Runs one member's side of a request. Member 0's result is the answer. */
export function runTask(task: Task, member: Member): Promise<unknown> {
  if (adoptPlugins(task.request)) member.sources.forget();
  return inSession(member, async (session, warnings) => {
    session.flatsWhole = session.cellsWhole = task.method === 'export' || task.method === 'exportSeries';
    switch (task.method) {
      case 'draw': {
        const summary = await draw(task.request, session, member.emit);
        return { ...summary, warnings: [...summary.warnings, ...(await warnings())] };
      }
      case 'query': {
        const result = await query(task.request, session);
        return { ...result, text: [result.text, ...(await warnings())].join('\n') };
      }
      case 'statistics':
        return statistics(task.request, session);
      case 'export': {
        const request = { ...task.request, path: expandHome(task.request.path) };
        return request.format ? exportAs(request.format, request, session) : exportData(request, session);
      }
      case 'exportSeries':
        return { series: await exportSeries(task.request, session), warnings: await warnings() };
    }
  });
}

/** `warnings` is collective, and gives those of all members. */
export async function inSession<Result>(
  { team, sources, signal, slabNodes = SLAB_NODES, progress }: Member,
  work: (session: Session, warnings: () => Promise<string[]>) => Promise<Result>,
): Promise<Result> {
  const scratch = sources.cache.scope();
  const own = new Set<string>();
  const distinct = (messages: string[]): string[] => [...new Set(messages)].sort().slice(0, MAX_WARNINGS);
  const warn = (message: string): void => void own.add(message);
  try {
    return await work({ team, sources, signal, slabNodes, scratch, warn, progress: throttled(progress, team) }, () =>
      team.allReduce(distinct([...own]), (a, b) => distinct([...a, ...b])),
    );
  } finally {
    scratch.close();
  }
}

async function query({ pipeline, name, args }: QueryRequest, session: Session): Promise<QueryResult> {
  const found = findByName(QUERIES, name, 'query');
  // A domain that is left whole is read only on demand.
  const cellsWhole = found.readsNothing;
  const { dataset, context } = await evaluate(pipeline, found.needs?.(args) ?? [], { ...session, cellsWhole });
  return found.run(dataset, args, context);
}

/** The larger the team, the less often each member reports. */
function throttled(report: Member['progress'], { size }: Team): TeamContext['progress'] {
  let last = { label: '', done: 0, total: 0, time: 0 };
  return (label, done, total) => {
    const time = performance.now();
    const same = label === last.label && done >= last.done;
    if (total === 0 || (same && done < total && time - last.time < Math.max(100, size * 2))) return;
    report({ kind: 'counts', label, done: done - (same ? last.done : 0), total: total - (same ? last.total : 0) });
    last = { label, done, total, time };
  };
}
