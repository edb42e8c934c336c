import type { MpiLauncher } from './methods.ts';
import type { EngineRequest } from './request.ts';
import { quoteWithVariables, quoteWords } from './shell-words.ts';

/** Open MPI and the MPICH family spell their options differently, and only the host knows which it has. */
export function mpiLines(launcher: MpiLauncher, extra: string[], request: EngineRequest, engine: string[]): string[] {
  const { ranks, nodes, machinefile, scheduled } = request;
  const given = (pattern: RegExp): boolean => extra.some((word) => pattern.test(word));
  const hasHosts = scheduled || machinefile || given(/^--?(H|hosts?|hostfile|machinefile|f)$/);
  const spread = scheduled ? evenRanksPerNode(request) : nodes && Math.ceil(ranks / nodes);
  const perNode = hasHosts && !given(/^--?(map-by|npernode|ppn|N$)/) && spread;
  // Left alone, Open MPI pins each rank, with all its threads, to one core.
  const unbound = !given(/^--?bind-to/);
  const flags = (...words: (string | false | 0 | undefined)[]): string => words.filter(Boolean).join(' ');
  const openMpi = flags(
    unbound && '--bind-to none',
    perNode && `-npernode ${perNode}`,
    !scheduled && '--oversubscribe',
  );
  const mpich = flags(unbound && '-bind-to none', perNode && `-ppn ${perNode}`);
  return [
    `case $(${launcher} --version 2>&1) in`,
    `  *"Open MPI"* | *OpenRTE*) placement='${openMpi}' ;;`,
    `  *) placement='${mpich}' ;;`,
    'esac',
    flags(
      launcher,
      ...extra.map(quoteWithVariables),
      `${launcher === 'mpirun' ? '-np' : '-n'} ${ranks} $placement`,
      machinefile && `-machinefile ${quoteWithVariables(machinefile)}`,
      quoteWords(engine),
    ),
  ];
}

/** An uneven split is left to the scheduler: rounding up would ask for more than the job holds. */
export function evenRanksPerNode({ ranks, nodes }: EngineRequest): number | undefined {
  return nodes && ranks % nodes === 0 ? ranks / nodes : undefined;
}
