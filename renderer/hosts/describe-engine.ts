import type { EngineInfo } from '../../shared/protocol/engine.ts';
import type { EngineChoice } from '../../shared/protocol/hosts.ts';
import { count } from '../../shared/text.ts';

export function engineSize({ ranks, threads, nodes }: EngineInfo): string {
  const spread = new Set(nodes).size;
  return [
    count(ranks, 'rank'),
    threads > 1 && `× ${count(threads, 'thread')}`,
    spread > 1 && `on ${count(spread, 'node')}`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function describeChoice({ launchProfile, bank, partition, nodes, ranks }: EngineChoice): string {
  return [launchProfile, bank, partition, nodes && count(nodes, 'node'), ranks && count(ranks, 'rank')]
    .filter(Boolean)
    .join(' · ');
}
