import { IconMathFunction } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { type SearchItem, SearchMenu } from '../common/SearchMenu.tsx';
import { openDialog } from '../state/dialogs.ts';
import { PickerButton } from './PickerButton.tsx';

/** No variable's name can be this. */
const NEW_EXPRESSION = '\nexpression';

/** VisIt's name for the plot's own variable comes first. */
export const withPlotsOwn = (names: string[]): SearchItem[] => [
  { value: 'default', label: 'The plot’s own' },
  ...names.filter((name) => name !== 'default').map((value) => ({ value })),
];

interface Props {
  id: string;
  value: string;
  variables: SearchItem[];
  onChange(name: string): void;
}

export function VariableControl({ id, value, variables, onChange }: Props): ReactElement {
  return (
    <SearchMenu
      prompt="Search variables"
      width={270}
      items={variables}
      moreItems={[{ value: NEW_EXPRESSION, label: 'Expressions…', icon: <IconMathFunction size={15} /> }]}
      onPick={(name) => (name === NEW_EXPRESSION ? openDialog({ kind: 'expressions' }) : onChange(name))}
      target={(toggle) => (
        <PickerButton id={id} onClick={toggle}>
          {variables.find((item) => item.value === value)?.label ?? value}
        </PickerButton>
      )}
    />
  );
}
