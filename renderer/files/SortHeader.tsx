import { UnstyledButton } from '@mantine/core';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { ListRequest } from '../../shared/protocol/files.ts';

export type Order = Required<Pick<ListRequest, 'sortBy' | 'descending'>>;

const COLUMNS = [
  ['name', 'Name'],
  ['size', 'Size'],
  ['modified', 'Modified'],
] as const;

export function SortHeader({ order, onChange }: { order: Order; onChange(order: Order): void }): ReactElement {
  const Arrow = order.descending ? IconArrowDown : IconArrowUp;
  return (
    <div className="file-columns">
      {COLUMNS.map(([sortBy, title]) => {
        const active = order.sortBy === sortBy;
        return (
          <UnstyledButton
            key={sortBy}
            aria-label={`Sort by ${title.toLowerCase()}`}
            aria-pressed={active}
            onClick={() => onChange({ sortBy, descending: active ? !order.descending : sortBy !== 'name' })}
          >
            {title}
            {active && <Arrow size={12} style={{ marginLeft: 3, verticalAlign: -2 }} />}
          </UnstyledButton>
        );
      })}
    </div>
  );
}
