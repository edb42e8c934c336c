import './analysis.css';
import { Button, Group, NativeSelect, Text } from '@mantine/core';
import { IconEraser, IconX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { IconButton } from '../common/IconButton.tsx';
import { TaskStatus } from '../common/TaskStatus.tsx';
import { CurveChart } from '../view/CurveChart.tsx';
import { QueryForm } from './QueryForm.tsx';
import { clearResults, type Result, toggleQueries, useAnalysis } from './results.ts';

const PROMPTS = {
  camera: 'Run a query on the selected plot. Picks and lineouts appear here too.',
  pick: 'Click a plot in the view to read its values there.',
  lineout: 'Drag across a plot in the view to chart its values along the line.',
};

function ResultView({ result }: { result: Result }): ReactElement {
  const { text, value, chart } = result;
  return (
    <>
      <TaskStatus task={result} />
      {text && <pre data-testid="query-text">{text.trim()}</pre>}
      {value !== undefined && value !== null && (
        <Text size="xs" c="dimmed" className="figures">
          In full: <output data-testid="query-value">{[value].flat().join(', ')}</output>
        </Text>
      )}
      {chart && (
        <div className="query-chart">
          <CurveChart curves={chart.curves} xLabel={chart.xLabel} />
        </div>
      )}
    </>
  );
}

export function QueryPanel(): ReactElement {
  const { results, shownId, tool } = useAnalysis();
  const shown = results.find(({ id }) => id === shownId);
  return (
    <section className="query-panel" aria-label="Queries">
      <QueryForm />
      <div className="query-results">
        <Group gap={2} p={8} pb={0} wrap="nowrap" justify="flex-end">
          {shown && (
            <NativeSelect
              flex={1}
              mr={6}
              aria-label="Result"
              data={results.map(({ id, title, subject }) => ({ value: String(id), label: `${title}: ${subject}` }))}
              value={shown.id}
              onChange={(event) => useAnalysis.setState({ shownId: Number(event.target.value) })}
            />
          )}
          {shown?.followOverTime && (
            <Button variant="default" mr={6} flex="none" onClick={shown.followOverTime}>
              Follow over time
            </Button>
          )}
          <IconButton icon={IconEraser} label="Clear results" disabled={!shown} onClick={clearResults} />
          <IconButton icon={IconX} label="Close queries" onClick={toggleQueries} />
        </Group>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
        <div className="query-result" tabIndex={0}>
          {shown ? <ResultView key={shown.id} result={shown} /> : <Text c="dimmed">{PROMPTS[tool]}</Text>}
        </div>
      </div>
    </section>
  );
}
