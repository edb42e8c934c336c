import { Button, Group } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { createElement, type ReactElement } from 'react';
import type { PlotDefinition } from '../../shared/definitions/definition.ts';
import { OPERATORS } from '../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../shared/definitions/plots/all.ts';
import { operatorDefinition, plotDefinition } from '../../shared/definitions/registry.ts';
import { SearchMenu } from '../common/SearchMenu.tsx';
import { useSettings } from '../settings/state.ts';
import { useSelected } from '../state/selection.ts';
import { plotIcon } from './icons.ts';
import { addFieldLines, addOperator, addPlot, targetPlot, targetSource } from './pipeline-actions.ts';
import { FIELD_LINES, variablesFor } from './plot-variables.ts';

const FIELD_LINE_PLOT: PlotDefinition = {
  name: 'Field lines',
  summary: `Follows a vector from seeds: Pseudocolor with ${FIELD_LINES}.`,
  accepts: ['vector'],
  fields: {},
};
const offered = (): PlotDefinition[] =>
  PLOTS.toSpliced(PLOTS.findIndex(({ name }) => name === 'Vector') + 1, 0, FIELD_LINE_PLOT);

const addButton =
  (noun: string, enabled: boolean) =>
  (toggle: () => void): ReactElement => (
    <Button
      variant="default"
      px={6}
      aria-label={`Add ${noun.toLowerCase()}`}
      leftSection={<IconPlus size={14} />}
      disabled={!enabled}
      onClick={toggle}
    >
      {noun}
    </Button>
  );

export function AddMenus(): ReactElement {
  // Plugins change what is on offer.
  useSettings(({ plugins }) => plugins);
  const selected = useSelected();
  const source = targetSource(selected);
  const plot = targetPlot(selected);
  return (
    <Group grow gap={6} px={8} pb={8}>
      <SearchMenu
        prompt="Search plots"
        width={360}
        items={offered().map((definition) => {
          const possible = !!source && variablesFor(definition.accepts, source).length > 0;
          return {
            value: definition.name,
            icon: createElement(plotIcon(definition.name), { size: 16, stroke: 1.7 }),
            description: possible ? definition.summary : `This source has no ${definition.accepts.join(' or ')}.`,
            disabled: !possible,
          };
        })}
        onPick={(name) =>
          source && (name === FIELD_LINE_PLOT.name ? addFieldLines(source) : addPlot(plotDefinition(name), source))
        }
        target={addButton('Plot', !!source)}
      />
      <SearchMenu
        prompt="Search operators"
        width={400}
        items={OPERATORS.map(({ name, summary }) => ({ value: name, description: summary }))}
        onPick={(name) => plot && addOperator(operatorDefinition(name), plot)}
        target={addButton('Operator', !!plot)}
      />
    </Group>
  );
}
