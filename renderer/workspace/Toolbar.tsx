import { Divider, Menu, SegmentedControl } from '@mantine/core';
import {
  type Icon,
  IconAdjustmentsHorizontal,
  IconArrowBackUp,
  IconArrowForwardUp,
  IconAxisX,
  IconCamera,
  IconCrosshair,
  IconFocusCentered,
  IconHandMove,
  IconLayoutColumns,
  IconMathFunction,
  IconPerspective,
  IconRulerMeasure,
  IconSum,
  IconTerminal2,
} from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { ACTIONS, type ActionId } from '../../shared/actions.ts';
import { useAnalysis } from '../analysis/results.ts';
import { IconButton } from '../common/IconButton.tsx';
import { availableActions, runAction } from '../shell/actions.ts';
import { useSelected } from '../state/selection.ts';
import { lookAlong, usePerspective } from '../view/camera/actions.ts';
import { useViewDimension } from '../view/plot-status.ts';

const DIRECTIONS = ['+x', '-x', '+y', '-y', '+z', '-z'] as const;
const PICKS = [
  { value: 'ZonePick', label: 'Zone' },
  { value: 'NodePick', label: 'Node' },
] as const;

export function Toolbar(): ReactElement {
  const { view, source } = useSelected();
  const { tool, pickBy, open } = useAnalysis();
  const solid = useViewDimension(view.id) === 3;
  const perspective = usePerspective(view.id);
  const available = availableActions();
  const button = (id: ActionId, icon: Icon, pressed?: boolean, possible = true): ReactElement => (
    <IconButton
      icon={icon}
      label={ACTIONS.find((action) => action.id === id)?.label.replace('…', '') ?? id}
      pressed={pressed}
      disabled={!available[id] || !possible}
      onClick={() => runAction(id)}
    />
  );
  const divider = <Divider orientation="vertical" my={8} mx={4} color="var(--line)" />;
  return (
    <div className="toolbar" role="toolbar" aria-label="View tools">
      {button('undo', IconArrowBackUp)}
      {button('redo', IconArrowForwardUp)}
      {divider}
      {button('reset-camera', IconFocusCentered)}
      <Menu position="bottom-start">
        <Menu.Target>
          <IconButton icon={IconAxisX} label="View From a Side" disabled={!solid} />
        </Menu.Target>
        <Menu.Dropdown>
          {DIRECTIONS.map((direction) => (
            <Menu.Item key={direction} onClick={() => lookAlong(view.id, direction)}>
              From {direction.replace('-', '−')}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      {button('toggle-perspective', IconPerspective, solid && perspective, solid)}
      {divider}
      {button('tool-camera', IconHandMove, tool === 'camera')}
      {button('tool-pick', IconCrosshair, tool === 'pick')}
      {button('tool-lineout', IconRulerMeasure, tool === 'lineout')}
      {divider}
      {button('queries', IconSum, open)}
      {button('expressions', IconMathFunction)}
      {button('commands', IconTerminal2)}
      {tool === 'pick' && (
        <SegmentedControl
          ml={8}
          aria-label="Pick by"
          data={[...PICKS]}
          value={pickBy}
          onChange={(next) => useAnalysis.setState({ pickBy: next })}
        />
      )}
      <span style={{ flex: 1 }} />
      {button('view-settings', IconAdjustmentsHorizontal, !source)}
      {button('add-view', IconLayoutColumns)}
      {button('save-window', IconCamera)}
    </div>
  );
}
