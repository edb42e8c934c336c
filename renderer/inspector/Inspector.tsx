import type { ReactElement } from 'react';
import { useSelected } from '../state/selection.ts';
import { OperatorInspector } from './OperatorInspector.tsx';
import { PlotInspector } from './PlotInspector.tsx';
import { SourceInspector } from './SourceInspector.tsx';
import { ViewInspector } from './ViewInspector.tsx';

function Selected(): ReactElement {
  const { view, source, plot, operator } = useSelected();
  if (source && plot && operator) return <OperatorInspector key={operator.id} {...{ source, plot, operator }} />;
  if (source && plot) return <PlotInspector key={plot.id} source={source} plot={plot} />;
  return source ? <SourceInspector source={source} /> : <ViewInspector key={view.id} view={view} />;
}

export function Inspector(): ReactElement {
  return (
    <section className="panel" aria-label="Inspector">
      <Selected />
    </section>
  );
}
