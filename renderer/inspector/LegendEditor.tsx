import { Button } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { completeAttributes } from '../../shared/definitions/assign.ts';
import { Legend, legendSwitch } from '../../shared/definitions/views/legend.ts';
import type { PlotNode } from '../../shared/scene/document.ts';
import { edit } from '../state/scene.ts';
import { DefinitionForm } from './DefinitionForm.tsx';

/** The place and format of a plot's legend, while it has one. */
export function LegendEditor({
  plot: { id: plotId, type, attributes, legend = {} },
}: {
  plot: PlotNode;
}): ReactElement | null {
  const [open, setOpen] = useState(false);
  const flag = legendSwitch(attributes);
  if (!flag || !attributes[flag] || type === 'Mesh' || type === 'Label') return null;
  return (
    <details className="legend-editor" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary className="heading">Legend place and format</summary>
      {open && (
        <DefinitionForm
          definition={Legend}
          attributes={completeAttributes(Legend, { numberFormat: '', ...legend })}
          onChange={(changes, gesture) => edit({ type: 'updatePlot', plotId, legend: changes }, gesture)}
        />
      )}
      {Object.keys(legend).length > 0 && (
        <Button
          variant="subtle"
          size="compact-xs"
          mx={12}
          mb={10}
          onClick={() => edit({ type: 'updatePlot', plotId, legend: null })}
        >
          Reset the legend
        </Button>
      )}
    </details>
  );
}
