import { Button, Group, NativeSelect } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import { type ReactElement, useId } from 'react';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { UNBOUNDED } from '../../shared/definitions/operators/regions.ts';
import { IconButton } from '../common/IconButton.tsx';
import { DraftInput } from '../form/DraftInput.tsx';
import { FieldRow } from '../form/FieldRow.tsx';
import { numberText, parseNumber } from '../form/numbers.ts';
import { VariableControl, withPlotsOwn } from '../form/VariableControl.tsx';

interface Condition {
  variable: string;
  lower: number;
  upper: number;
  portion: number;
}

const OPEN: Condition = { variable: 'default', lower: -UNBOUNDED, upper: UNBOUNDED, portion: 1 };

function conditionsOf(attributes: Attributes): Condition[] {
  const { lowerBounds, upperBounds, zonePortions } = attributes as Record<string, number[]>;
  return (attributes.listedVarNames as string[]).map((variable, at) => ({
    variable,
    lower: lowerBounds[at] ?? OPEN.lower,
    upper: upperBounds[at] ?? OPEN.upper,
    portion: zonePortions[at] ?? OPEN.portion,
  }));
}

/** A select for a field whose choices VisIt numbers from 0. */
function Numbered(props: {
  label: string;
  choices: string[];
  value: number;
  onChange(value: number): void;
}): ReactElement {
  const id = useId();
  return (
    <FieldRow label={props.label} htmlFor={id}>
      <NativeSelect
        id={id}
        data={props.choices.map((label, index) => ({ value: String(index), label }))}
        value={props.value}
        onChange={(event) => props.onChange(Number(event.target.value))}
      />
    </FieldRow>
  );
}

interface ConditionProps {
  condition: Condition;
  variables: string[];
  onChange(changes: Partial<Condition>): void;
  onRemove?(): void;
}

function ConditionFields({ condition, variables, onChange, onRemove }: ConditionProps): ReactElement {
  const id = useId();
  const bound = (end: 'lower' | 'upper', label: string): ReactElement => (
    <FieldRow label={label} htmlFor={id + end}>
      <DraftInput
        id={id + end}
        placeholder="No limit"
        value={condition[end] === OPEN[end] ? '' : numberText(condition[end])}
        onCommit={(text) => onChange({ [end]: text.trim() ? parseNumber(text) : OPEN[end] })}
      />
    </FieldRow>
  );
  return (
    <div className="field-group">
      <FieldRow label="Variable" htmlFor={id}>
        <Group gap={2} wrap="nowrap" grow preventGrowOverflow={false}>
          <VariableControl
            id={id}
            value={condition.variable}
            variables={withPlotsOwn(variables)}
            onChange={(variable) => onChange({ variable })}
          />
          {onRemove && <IconButton icon={IconX} label="Remove this variable" onClick={onRemove} />}
        </Group>
      </FieldRow>
      {bound('lower', 'From')}
      {bound('upper', 'To')}
      <Numbered
        label="In range at"
        choices={['All nodes', 'Any node']}
        value={condition.portion}
        onChange={(portion) => onChange({ portion })}
      />
    </div>
  );
}

interface Props {
  attributes: Attributes;
  variables: string[];
  onChange(changes: Attributes): void;
}

/** Threshold keeps its conditions in four parallel lists. This shows them one condition at a time. */
export function ThresholdEditor({ attributes, variables, onChange }: Props): ReactElement {
  const conditions = conditionsOf(attributes);
  const store = (next: Condition[]): void =>
    onChange({
      listedVarNames: next.map(({ variable }) => variable),
      lowerBounds: next.map(({ lower }) => lower),
      upperBounds: next.map(({ upper }) => upper),
      zonePortions: next.map(({ portion }) => portion),
    });
  return (
    <>
      {conditions.map((condition, at) => (
        <ConditionFields
          key={at}
          condition={condition}
          variables={variables}
          onChange={(changes) => store(conditions.with(at, { ...condition, ...changes }))}
          onRemove={conditions.length > 1 ? () => store(conditions.toSpliced(at, 1)) : undefined}
        />
      ))}
      <div className="field-group">
        <Button
          variant="default"
          size="compact-xs"
          mr="auto"
          mb={4}
          leftSection={<IconPlus size={14} />}
          onClick={() => store([...conditions, OPEN])}
        >
          Add a variable
        </Button>
        <Numbered
          label="Keep"
          choices={['Zones', 'Nodes, as points']}
          value={Number(attributes.outputMeshType)}
          onChange={(outputMeshType) => onChange({ outputMeshType })}
        />
      </div>
    </>
  );
}
