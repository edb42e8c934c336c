import { Loader, Menu, Tooltip } from '@mantine/core';
import { IconAlertTriangle, IconCircleDashed, IconCornerDownRight, IconEye, IconEyeOff } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { OperatorNode, PlotNode } from '../../shared/scene/document.ts';
import { IconButton } from '../common/IconButton.tsx';
import { edit, useScene } from '../state/scene.ts';
import { select, useSelected } from '../state/selection.ts';
import { type PlotStatus, usePlotStatus } from '../view/plot-status.ts';
import { plotIcon } from './icons.ts';
import { duplicatePlot, remove, toggle } from './pipeline-actions.ts';
import { plotLabel } from './plot-variables.ts';
import { Row } from './Row.tsx';

function stateMark(status: PlotStatus): [label: string, mark: ReactElement] {
  switch (status.state) {
    case 'computing':
      return [`Computing: ${status.label}`, <Loader key="" size={13} />];
    case 'failed':
      if (status.failure.code === 'cancelled') return ['Stopped', <IconCircleDashed key="" size={14} />];
      return [
        `Failed: ${status.failure.message}`,
        <IconAlertTriangle key="" size={15} color="var(--mantine-color-error)" />,
      ];
    case 'shown':
      return ['Shown', <i key="" className="dot" data-tone="good" />];
    default:
      return [status.state === 'new' ? 'Not drawn yet' : 'No data at this time', <IconCircleDashed key="" size={14} />];
  }
}

function Switch({ on, label, onClick }: { on: boolean; label: string; onClick(): void }): ReactElement {
  return <IconButton icon={on ? IconEye : IconEyeOff} size={23} label={label} onClick={onClick} />;
}

function OperatorRow({ plot, operator }: { plot: PlotNode; operator: OperatorNode }): ReactElement {
  const ids = { plotId: plot.id, operatorId: operator.id };
  const index = plot.operators.indexOf(operator);
  const move = (label: string, to: number): ReactElement => (
    <Menu.Item disabled={!plot.operators[to]} onClick={() => edit({ type: 'moveOperator', ...ids, index: to })}>
      {label}
    </Menu.Item>
  );
  return (
    <Row
      level="operator"
      name={operator.type}
      icon={<IconCornerDownRight size={14} stroke={1.7} />}
      selected={useSelected().operator?.id === operator.id}
      off={!operator.enabled || !plot.visible}
      onSelect={() => select({ kind: 'plot', ...ids })}
      trailing={
        <Switch
          on={operator.enabled}
          label={`${operator.enabled ? 'Bypass' : 'Apply'} ${operator.type}`}
          onClick={() => toggle({ plot, operator })}
        />
      }
      menu={
        <>
          {move('Apply earlier', index - 1)}
          {move('Apply later', index + 1)}
          <Menu.Divider />
          <Menu.Item onClick={() => remove({ plot, operator })}>Delete</Menu.Item>
        </>
      }
    />
  );
}

/** A plot with its state, and its operators in the order that they apply. */
export function PlotRows({ plot }: { plot: PlotNode }): ReactElement {
  const selected = useSelected();
  const views = useScene(({ scene }) => scene.views);
  const status = usePlotStatus(plot.id);
  const [stateLabel, mark] = stateMark(status);
  const Glyph = plotIcon(plotLabel(plot)[0]);
  const [name, variable] = plotLabel(plot);
  const title = `${name} ${variable}`;
  return (
    <li aria-label={title} data-state={plot.visible ? status.state : 'hidden'}>
      <Row
        level="plot"
        name={name}
        note={variable}
        icon={<Glyph size={16} stroke={1.7} />}
        selected={selected.plot?.id === plot.id && !selected.operator}
        off={!plot.visible}
        onSelect={() => select({ kind: 'plot', plotId: plot.id })}
        trailing={
          <>
            {plot.visible && (
              <Tooltip label={stateLabel}>
                <span className="state-mark" role="img" aria-label={stateLabel}>
                  {mark}
                </span>
              </Tooltip>
            )}
            <Switch
              on={plot.visible}
              label={`${plot.visible ? 'Hide' : 'Show'} ${title}`}
              onClick={() => toggle({ plot })}
            />
          </>
        }
        menu={
          <>
            <Menu.Item onClick={() => duplicatePlot(plot)}>Duplicate</Menu.Item>
            {views.map(
              ({ id }, index) =>
                id !== plot.viewId && (
                  <Menu.Item key={id} onClick={() => duplicatePlot(plot, id)}>
                    Copy to view {index + 1}
                  </Menu.Item>
                ),
            )}
            <Menu.Divider />
            <Menu.Item onClick={() => remove({ plot })}>Delete</Menu.Item>
          </>
        }
      />
      {plot.operators.map((operator) => (
        <OperatorRow key={operator.id} plot={plot} operator={operator} />
      ))}
    </li>
  );
}
