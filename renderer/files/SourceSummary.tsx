import { Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { SourceInfo, VariableInfo } from '../../shared/protocol/catalog.ts';
import { count } from '../../shared/text.ts';
import { Facts } from '../common/Facts.tsx';
import { formatNumber } from '../common/format.ts';

const MOST_LISTED = 200;

function describeVariable({ centering, components, units }: VariableInfo): string {
  const shape = components === 1 ? 'scalar' : components <= 3 ? 'vector' : `${components} components`;
  return [`${centering === 'node' ? 'nodal' : 'zonal'} ${shape}`, units].filter(Boolean).join(', ');
}

function span(values: number[]): string | undefined {
  if (values.length === 0) return undefined;
  return [...new Set([values[0], values[values.length - 1]])].map((value) => formatNumber(value)).join(' to ');
}

function Names({ title, rows }: { title: string; rows: [name: string, note: string][] }): ReactElement | null {
  if (rows.length === 0) return null;
  return (
    <div>
      <h3 className="heading">{title}</h3>
      <ul className="name-list" aria-label={title}>
        {rows.slice(0, MOST_LISTED).map(([name, note]) => (
          <li key={name}>
            <span>{name}</span>
            <span>{note}</span>
          </li>
        ))}
        {rows.length > MOST_LISTED && <li>and {rows.length - MOST_LISTED} more</li>}
      </ul>
    </div>
  );
}

/** What a source's headers say. */
export function SourceSummary({ info }: { info: SourceInfo }): ReactElement {
  const meshes = info.meshes.filter(({ spatialDimension }) => spatialDimension > 1);
  const inSpace = new Set(meshes.map(({ name }) => name));
  const variables = info.variables.filter(({ mesh }) => inSpace.has(mesh));
  const curves = info.variables.filter(({ mesh }) => !inSpace.has(mesh));
  return (
    <Stack gap="sm">
      <Facts
        facts={{
          Format: info.format,
          'Time steps': info.live ? 'each cycle, as it comes' : info.timeSteps,
          Times: span(info.times),
          Cycles: span(info.cycles),
        }}
      />
      {info.live && info.cycles.length === 0 && (
        <Text size="xs" c="dimmed">
          Open waits for its next cycle, and then follows it. Close the source to detach; the simulation runs on.
        </Text>
      )}
      {info.notes.map((note) => (
        <Text key={note} size="xs" c="var(--caution)" className="wrap-anywhere">
          {note}
        </Text>
      ))}
      <Names title="Variables" rows={variables.map((variable) => [variable.name, describeVariable(variable)])} />
      <Names title="Curves" rows={curves.map(({ name, units = '' }) => [name, units])} />
      <Names
        title="Meshes"
        rows={meshes.map(({ name, spatialDimension, domains, levels = 1 }) => [
          name,
          [`${spatialDimension}D`, count(domains, 'domain')]
            .concat(levels > 1 ? [count(levels, 'level')] : [])
            .join(', '),
        ])}
      />
      <Names
        title="Materials"
        rows={info.materials.map(({ name, materials }) => [name, count(materials.length, 'material')])}
      />
      <Names title="Expressions" rows={info.expressions.map(({ name, definition }) => [name, definition])} />
    </Stack>
  );
}
