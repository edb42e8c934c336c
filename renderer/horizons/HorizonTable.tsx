import { Anchor } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import {
  type HorizonReport,
  type HorizonSummary,
  quantitiesOf,
  quantityLabel,
} from '../../shared/protocol/horizons.ts';
import { formatNumber } from '../common/format.ts';

interface Props {
  report: HorizonReport;
  onChart(quantity: string): void;
}

/** Short enough for three horizons side by side. The cell's title has every digit. */
const brief = (value: number): string =>
  Number.isInteger(value)
    ? String(value)
    : formatNumber(value, Math.abs(value) < 0.01 ? 2 : Math.abs(value) < 100 ? 4 : 5);

export function HorizonTable({ report, onChart }: Props): ReactElement {
  const { horizons, largest } = report;
  const row = (
    key: string,
    label: ReactNode,
    cell: (horizon: HorizonSummary) => number | null | undefined,
  ): ReactElement => (
    <tr key={key}>
      <th scope="row">{label}</th>
      {horizons.map((horizon) => {
        const value = cell(horizon) ?? undefined;
        return (
          <td key={horizon.index} title={value?.toString()}>
            {value === undefined ? '–' : brief(value)}
          </td>
        );
      })}
    </tr>
  );
  const quantities = quantitiesOf(report);
  return (
    <div className="horizon-table">
      <table className="figures">
        <thead>
          <tr>
            <td />
            {horizons.map(({ index, name }) => (
              <th key={index} scope="col">
                {name}
                {index === largest && horizons.length > 1 && <small> largest</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {row('formed', 'Formation time', ({ formationTime }) => formationTime)}
          {row('last', 'Last time', ({ lastTime }) => lastTime)}
          {row('rows', 'Times found', ({ rows }) => rows)}
          {row('shapes', 'Shapes', ({ shapes }) => shapes?.count ?? 0)}
          {row('radius', 'Largest radius', ({ maxMeanRadius }) => maxMeanRadius)}
        </tbody>
        {quantities.length > 0 && (
          <tbody>
            <tr>
              <th scope="rowgroup" colSpan={horizons.length + 1}>
                Final values. Click a name for its curve.
              </th>
            </tr>
            {quantities.map((quantity) =>
              row(
                quantity,
                <Anchor component="button" inherit ta="left" onClick={() => onChart(quantity)}>
                  {quantityLabel(quantity)}
                </Anchor>,
                ({ final }) => final[quantity],
              ),
            )}
          </tbody>
        )}
      </table>
    </div>
  );
}
