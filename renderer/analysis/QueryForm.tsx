import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { type Attributes, defaultsOf } from '../../shared/definitions/fields.ts';
import { QUERIES } from '../../shared/definitions/queries.ts';
import { findByName } from '../../shared/definitions/registry.ts';
import { SearchMenu } from '../common/SearchMenu.tsx';
import { PickerButton } from '../form/PickerButton.tsx';
import { DefinitionForm } from '../inspector/DefinitionForm.tsx';
import { targetPlot } from '../pipeline/pipeline-actions.ts';
import { useScene } from '../state/scene.ts';
import { useSelected } from '../state/selection.ts';
import { canRunOverTime, runOverTime, runQuery } from './run-query.ts';

export function QueryForm(): ReactElement {
  const plot = targetPlot(useSelected());
  const source = useScene(({ scene }) => scene.sources.find(({ id }) => id === plot?.sourceId));
  const [query, setQuery] = useState(QUERIES[0]);
  const [changes, setChanges] = useState<Attributes>({});
  const args = { ...defaultsOf(query.fields), ...changes };
  const { name } = query;
  return (
    <div className="query-form">
      <Stack gap={6} p={8}>
        <SearchMenu
          prompt="Search queries"
          width={380}
          items={QUERIES.map((entry) => ({ value: entry.name, description: entry.summary }))}
          onPick={(picked) => {
            setQuery(findByName(QUERIES, picked, 'query'));
            setChanges({});
          }}
          target={(toggle) => (
            <PickerButton aria-label={`Query: ${name}`} onClick={toggle}>
              {name}
            </PickerButton>
          )}
        />
        <Group gap={6} grow>
          <Button disabled={!plot} onClick={() => plot && runQuery(plot, name, args)}>
            Run
          </Button>
          <Button
            variant="default"
            px={0}
            disabled={!plot || !canRunOverTime(plot, query)}
            onClick={() => plot && runOverTime(plot, query, args)}
          >
            Over time
          </Button>
        </Group>
        <Text size="xs" c="dimmed">
          {plot ? query.summary : 'Add a plot to query.'}
        </Text>
      </Stack>
      <DefinitionForm
        key={name}
        definition={query}
        source={source}
        attributes={args}
        onChange={(next) => setChanges({ ...changes, ...next })}
      />
    </div>
  );
}
