import { Anchor, Checkbox, Group, Stack } from '@mantine/core';
import { type ReactElement, useId } from 'react';
import type { Subsets } from '../../shared/protocol/pipeline.ts';
import type { PlotNode, Source } from '../../shared/scene/document.ts';
import { DraftInput } from '../form/DraftInput.tsx';
import { FieldRow } from '../form/FieldRow.tsx';
import { edit } from '../state/scene.ts';
import { formatRanges, parseRanges } from './ranges.ts';

const MOST_CHECKBOXES = 24;
const ALL_ON: Subsets = { domainsOff: [], levelsOff: [], materialsOff: [] };

interface SetsProps<Key> {
  title: string;
  sets: { key: Key; label: string }[];
  off: Key[];
  onChange(off: Key[]): void;
  /** Takes the place of the checkboxes. */
  children?: ReactElement | false;
}

function Sets<Key extends string | number>({ title, sets, off, onChange, children }: SetsProps<Key>): ReactElement {
  const link = (label: string, next: Key[]): ReactElement => (
    <Anchor component="button" size="xs" aria-label={`${label}: ${title.toLowerCase()}`} onClick={() => onChange(next)}>
      {label}
    </Anchor>
  );
  return (
    <fieldset className="field-group" aria-label={title}>
      <Group gap="sm" mb={2}>
        <h3 className="heading" style={{ flex: 1 }}>
          {title}
        </h3>
        {link('All', [])}
        {link(
          'None',
          sets.map(({ key }) => key),
        )}
      </Group>
      {children || (
        <Group gap="6px 12px">
          {sets.map(({ key, label }) => (
            <Checkbox
              key={key}
              miw={44}
              label={label}
              checked={!off.includes(key)}
              onChange={() => onChange(off.includes(key) ? off.filter((other) => other !== key) : [...off, key])}
            />
          ))}
        </Group>
      )}
    </fieldset>
  );
}

function NumberedSets(props: Omit<SetsProps<number>, 'sets'> & { total: number; first: number }): ReactElement | null {
  const { total, first, off, onChange } = props;
  const id = useId();
  if (total < 2) return null;
  const indices = Array.from({ length: total }, (_, index) => index);
  const others = (some: number[]): number[] => {
    const excluded = new Set(some);
    return indices.filter((index) => !excluded.has(index));
  };
  const commit = (text: string): void =>
    onChange(others(parseRanges(text, first, first + total - 1).map((number) => number - first)));
  return (
    <Sets {...props} sets={indices.map((key) => ({ key, label: String(key + first) }))}>
      {total > MOST_CHECKBOXES && (
        <FieldRow label="Shown" htmlFor={id} help="Numbers and ranges, such as 0-7, 12">
          <DraftInput id={id} value={formatRanges(others(off).map((index) => index + first))} onCommit={commit} />
        </FieldRow>
      )}
    </Sets>
  );
}

/** Which domains, refinement levels and materials a plot shows. */
export function SubsetEditor({ plot, source: { info } }: { plot: PlotNode; source: Source }): ReactElement {
  const meshName = [...info.variables, ...info.materials].find(({ name }) => name === plot.variable)?.mesh;
  const mesh = info.meshes.find(({ name }) => name === (meshName ?? plot.variable)) ?? info.meshes.at(0);
  const materials = info.materials.find((entry) => entry.mesh === mesh?.name)?.materials;
  const subsets = plot.subsets ?? ALL_ON;
  const change = (changes: Partial<Subsets>): void =>
    edit({ type: 'updatePlot', plotId: plot.id, subsets: { ...subsets, ...changes } });
  return (
    <Stack gap={0}>
      <NumberedSets
        title="Domains"
        total={mesh?.domains ?? 0}
        first={mesh?.firstDomainNumber ?? 0}
        off={subsets.domainsOff}
        onChange={(domainsOff) => change({ domainsOff })}
      />
      <NumberedSets
        title="Levels"
        total={mesh?.levels ?? 0}
        first={0}
        off={subsets.levelsOff}
        onChange={(levelsOff) => change({ levelsOff })}
      />
      {materials && (
        <Sets
          title="Materials"
          sets={materials.map(({ name }) => ({ key: name, label: name }))}
          off={subsets.materialsOff}
          onChange={(materialsOff) => change({ materialsOff })}
        />
      )}
    </Stack>
  );
}
