import { Autocomplete, Group, NumberInput, Select, SimpleGrid, Text, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import type { ChoiceProblem, EngineChoice, LaunchOption } from '../../shared/protocol/hosts.ts';
import type { Site } from '../../shared/protocol/jobs.ts';
import { count } from '../../shared/text.ts';
import { formatDuration } from '../common/format.ts';

interface Props {
  option: LaunchOption;
  site: Site;
  choice: EngineChoice;
  problems: ChoiceProblem[];
  onChange(changes: EngineChoice): void;
}

const upTo = (minutes?: number): string | undefined =>
  minutes === undefined ? undefined : `up to ${formatDuration(minutes * 60_000).replace(/ 0 \w+$/, '')}`;

const notes = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' · ');

const problemWith = (problems: ChoiceProblem[], field: keyof EngineChoice): string | undefined =>
  problems.find((problem) => problem.field === field)?.message;

/** Bank, partition, QOS and time: what the site reports is offered, and anything may be typed. */
export function SchedulerFields({ option, site, choice, problems, onChange }: Props): ReactElement {
  const bank = site.banks.find((entry) => (choice.bank ? entry.name === choice.bank : entry.isDefault));
  const partition = site.partitions.find((entry) =>
    choice.partition ? entry.name === choice.partition : entry.isDefault,
  );
  const allowedQos = site.qos.filter(({ name }) => !bank?.qos.length || bank.qos.includes(name));
  const limits = [bank, partition, site.qos.find(({ name }) => name === choice.qos)].flatMap(
    (entry) => entry?.maxMinutes ?? [],
  );
  const offered = (
    field: 'bank' | 'partition' | 'qos',
    label: string,
    entries: [name: string, note: string][],
    fallback?: string,
  ): ReactElement => {
    const noteOf = new Map(entries);
    const required = field === 'bank' && option.bankRequired;
    const value = choice[field] ?? '';
    return (
      <Autocomplete
        label={label}
        required={required}
        placeholder={required ? 'Your account or workgroup' : (fallback ?? 'The site’s default')}
        data={[...noteOf.keys()]}
        filter={noteOf.has(value) ? ({ options }) => options : undefined}
        renderOption={({ option: { value: name } }) => (
          <Group justify="space-between" w="100%" gap="xs">
            {name}
            <Text span size="xs" c="dimmed">
              {noteOf.get(name)}
            </Text>
          </Group>
        )}
        comboboxProps={{ width: 340, position: 'bottom-start', shadow: 'md' }}
        value={value}
        error={problemWith(problems, field)}
        onChange={(text) => onChange({ [field]: text })}
      />
    );
  };
  return (
    <SimpleGrid cols={2} spacing="sm" verticalSpacing="xs">
      {offered(
        'bank',
        'Bank',
        site.banks.map((entry) => [entry.name, notes(entry.isDefault && 'default', upTo(entry.maxMinutes))]),
        site.banks.find((entry) => entry.isDefault)?.name,
      )}
      {offered(
        'partition',
        'Partition',
        site.partitions.map((entry) => [
          entry.name,
          notes(
            entry.state !== 'UP' && entry.state.toLowerCase(),
            `${count(entry.nodes, 'node')} × ${entry.cpusPerNode} CPUs`,
            upTo(entry.maxMinutes),
          ),
        ]),
        site.partitions.find((entry) => entry.isDefault)?.name,
      )}
      <TextInput
        label={notes('Time limit', limits.length > 0 && upTo(Math.min(...limits)))}
        placeholder="hours:minutes:seconds"
        value={choice.timeLimit ?? ''}
        error={problemWith(problems, 'timeLimit')}
        onChange={(event) => onChange({ timeLimit: event.target.value })}
      />
      {offered(
        'qos',
        'QOS',
        allowedQos.map((entry) => [entry.name, notes(upTo(entry.maxMinutes))]),
      )}
    </SimpleGrid>
  );
}

export function SizeFields({ option, choice, problems, onChange }: Props): ReactElement {
  const amount = (field: 'nodes' | 'ranks' | 'threads', label: string, max?: number): ReactElement => (
    <NumberInput
      label={notes(label, max !== undefined && `up to ${max}`)}
      min={1}
      max={max}
      clampBehavior="none"
      allowDecimal={false}
      allowNegative={false}
      placeholder="Automatic"
      value={choice[field] ?? ''}
      error={problemWith(problems, field)}
      onChange={(value) => onChange({ [field]: value === '' ? undefined : Number(value) })}
    />
  );
  const { sizes } = option;
  return (
    <Group grow align="flex-start" gap="sm">
      {sizes ? (
        <Select
          label="Size"
          data={sizes.map(({ nodes, ranks }, index) => ({
            value: String(index),
            label: `${count(ranks, 'rank')} on ${count(nodes, 'node')}`,
          }))}
          value={String(sizes.findIndex(({ nodes, ranks }) => nodes === choice.nodes && ranks === choice.ranks))}
          error={problemWith(problems, 'nodes') ?? problemWith(problems, 'ranks')}
          onChange={(index) => onChange(sizes[Number(index)])}
        />
      ) : (
        option.scheduled && amount('nodes', 'Nodes', option.maxNodes)
      )}
      {!sizes && amount('ranks', 'Ranks', option.maxRanks)}
      {amount('threads', 'Threads per rank')}
    </Group>
  );
}
