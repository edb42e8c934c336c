import type { Outlook } from '../../../shared/protocol/jobs.ts';

const REASONS: [pattern: RegExp, outlook: Outlook, text: string][] = [
  [/^(None|)$/, 'waiting', 'The scheduler has not looked at it yet'],
  [/^Resources/, 'waiting', 'It is next in line, and waits for nodes to come free'],
  [/^Priority/, 'waiting', 'Other jobs are ahead of it'],
  [/^BeginTime/, 'waiting', 'It was asked to start later'],
  [/^DependencyNeverSatisfied/, 'impossible', 'It depends on a job that failed'],
  [/^Dependency/, 'waiting', 'It waits for another job'],
  [/^Licenses/, 'waiting', 'It waits for a licence'],
  [/^Reservation/, 'waiting', 'It waits for its reservation'],
  [/maintenance/i, 'waiting', 'It would run into a maintenance period; a shorter time limit may fit before it'],
  [/^ReqNodeNotAvail|^Nodes required|^NodeDown/, 'waiting', 'The nodes that it needs are down, busy or reserved'],
  [/^Partition(Down|Inactive)/, 'blocked', 'The partition is closed until the administrators open it'],
  [/^JobHeldUser/, 'blocked', 'It is held until you release it with scontrol'],
  [/^JobHeld|^JobHoldMaxRequeue|held/i, 'blocked', 'It is held until an administrator releases it'],
  [/^PartitionTimeLimit/, 'impossible', 'Its time limit is longer than the partition allows'],
  [/^PartitionNodeLimit/, 'impossible', 'The partition does not offer that number of nodes'],
  [/^PartitionConfig|^BadConstraints|^MaxMemPerLimit/, 'impossible', 'No nodes of the partition fit the request'],
  [/^InvalidAccount|^AccountNotAllowed|account not permitted/, 'impossible', 'The bank may not be used here'],
  [/^InvalidQOS|^QOSNotAllowed|QOS not permitted/, 'impossible', 'The QOS may not be used here'],
  [/MaxWall/, 'impossible', 'Its time limit is longer than the bank or QOS allows'],
  [/^(Assoc|QOS)Max.*Per(Job|Node)/, 'impossible', 'It is larger than the bank or QOS allows one job to be'],
  [/^QOSMin/, 'impossible', 'It is smaller than the QOS allows'],
  [/^(Assoc|QOS)Grp.*Run/, 'waiting', 'The bank or QOS is at its limit until other jobs end'],
  [/^(Assoc|QOS)Grp(.*Minutes|Wall)/, 'blocked', 'The bank has too little of its allocation left'],
  [/^(Assoc|QOS|Max)/, 'waiting', 'You, the bank or the QOS are at a limit until other jobs end'],
];

/** Slurm's reason for a wait in plain words, with its own term for looking up. */
export function explainWait(reason: string): { reason: string; outlook: Outlook } {
  const [, outlook, text] = REASONS.find(([pattern]) => pattern.test(reason)) ?? [null, 'waiting', 'It is waiting'];
  return { outlook, reason: reason && reason !== 'None' ? `${text} (${reason}).` : `${text}.` };
}
