import './form.css';
import { Button, Group, NativeSelect, Switch, TagsInput } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import { type ReactElement, useId, useRef, useState } from 'react';
import { completeAttributes } from '../../shared/definitions/assign.ts';
import {
  type Attributes,
  type AttributeValue,
  defaultsOf,
  type Field,
  type Fields,
} from '../../shared/definitions/fields.ts';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import { IconButton } from '../common/IconButton.tsx';
import { ColorControl } from './ColorControl.tsx';
import { ColorTableControl } from './ColorTableControl.tsx';
import { choiceLabel } from './choice-labels.ts';
import type { ControlProps } from './control.ts';
import { DraftInput } from './DraftInput.tsx';
import { FieldRow } from './FieldRow.tsx';
import { formGroups } from './layout.ts';
import { MirrorsControl } from './MirrorsControl.tsx';
import { NumberControl, NumberListControl, TupleControl } from './NumberControls.tsx';
import { VariableControl, withPlotsOwn } from './VariableControl.tsx';

export interface FormProps {
  fields: Fields;
  attributes: Attributes;
  /** The names that a variable field offers. */
  variables?: Record<'scalar' | 'vector', string[]>;
  /** The titles of groups to leave out. */
  hiddenGroups?: string[];
  /** Changes with one `gesture` belong to one drag or one visit to a field, and should undo together. */
  onChange(changes: Attributes, gesture?: string): void;
}

interface FieldProps extends Pick<FormProps, 'variables'> {
  name: string;
  field: Field;
  value: AttributeValue;
  onChange(value: AttributeValue, gesture?: string): void;
}

function controlFor(
  { name: fieldName, field, variables }: FieldProps,
  props: ControlProps<AttributeValue>,
): ReactElement | null {
  const { id, value, onChange } = props;
  const list = { ...props, value: value as number[] };
  if (fieldName === 'reflections') return <MirrorsControl {...list} />;
  switch (field.kind) {
    case 'bool':
      return <Switch id={id} checked={value === true} onChange={(event) => onChange(event.target.checked)} />;
    case 'int':
    case 'double':
      return <NumberControl {...props} value={Number(value)} field={field} />;
    case 'string':
      return <DraftInput id={id} value={String(value)} live={props.live} onCommit={onChange} />;
    case 'enum': {
      const data = field.values.map((name) => ({
        value: name,
        label: choiceLabel(name) + (field.unsupported?.includes(name) ? ' (no effect)' : ''),
      }));
      return <NativeSelect id={id} data={data} value={String(value)} onChange={(e) => onChange(e.target.value)} />;
    }
    case 'variable': {
      const offered = withPlotsOwn(variables?.[field.accepts] ?? []);
      return <VariableControl id={id} value={String(value) || 'Choose…'} variables={offered} onChange={onChange} />;
    }
    case 'colorTable':
      return <ColorTableControl {...props} value={String(value)} />;
    case 'color':
      return <ColorControl {...list} />;
    case 'doubleArray':
    case 'intArray':
    case 'byteArray':
      return field.default.length <= 3 ? <TupleControl {...list} /> : <NumberListControl {...list} />;
    case 'doubleVector':
    case 'intVector':
    case 'byteVector':
      return <NumberListControl {...list} />;
    case 'stringVector':
      return (
        <TagsInput id={id} allowDuplicates data={variables?.scalar} value={value as string[]} onChange={onChange} />
      );
    case 'object':
    case 'objectList':
      return null;
  }
}

function PlainField(props: FieldProps): ReactElement {
  const { name, field, value, onChange } = props;
  const id = useId();
  const visits = useRef(0);
  const [problem, setProblem] = useState<string>();
  const label = field.label ?? name;
  const continuous = !['bool', 'enum', 'variable', 'colorTable'].includes(field.kind);
  const change = (next: AttributeValue): void => {
    try {
      completeAttributes({ name: '', fields: { It: field } }, { It: next });
    } catch (error) {
      throw new FarglassError(toFailure(error).message.replace(/^\./, ''));
    }
    onChange(next, continuous ? `${id}${visits.current}` : undefined);
  };
  const control = { id, label, value, live: field.effect === 'view', onChange: change, onProblem: setProblem };
  return (
    <div onFocusCapture={() => visits.current++}>
      <FieldRow
        label={field.effect === 'none' ? `${label} (no effect)` : label}
        htmlFor={id}
        help={[field.help, `In scripts: ${name}`].filter(Boolean).join(' ')}
        problem={problem}
      >
        {controlFor(props, control)}
      </FieldRow>
    </div>
  );
}

function NestedField({ field, value, variables, onChange }: FieldProps & { field: { fields: Fields } }): ReactElement {
  const form = (item: Attributes, replace: (next: Attributes) => AttributeValue): ReactElement => (
    <AttributeForm
      fields={field.fields}
      attributes={item}
      variables={variables}
      onChange={(changes, gesture) => onChange(replace({ ...item, ...changes }), gesture)}
    />
  );
  const items = Array.isArray(value) ? (value as Attributes[]) : undefined;
  // One that is a group by itself needs no second title.
  const Frame = field.label === field.group ? 'div' : 'details';
  return (
    <Frame className="nested-field">
      {Frame === 'details' && <summary>{field.label}</summary>}
      {items?.map((item, index) => (
        <Group key={index} gap={2} wrap="nowrap" align="flex-start">
          {form(item, (next) => items.with(index, next))}
          <IconButton
            icon={IconX}
            label={`Remove item ${index + 1}`}
            onClick={() => onChange(items.toSpliced(index, 1))}
          />
        </Group>
      ))}
      {items ? (
        <Button
          variant="subtle"
          size="compact-xs"
          leftSection={<IconPlus size={14} />}
          onClick={() => onChange([...items, defaultsOf(field.fields)])}
        >
          Add
        </Button>
      ) : (
        form(value as Attributes, (next) => next)
      )}
    </Frame>
  );
}

/** The form of any plot, operator or other attribute object, made from its definition. */
export function AttributeForm({ fields, attributes, variables, hiddenGroups, onChange }: FormProps): ReactElement {
  const groups = formGroups(fields, attributes).filter(({ title }) => !hiddenGroups?.includes(title ?? ''));
  return (
    <div className="attribute-form">
      {groups.map((group) => (
        <fieldset key={group.title ?? ''} className="field-group">
          {group.title && <legend className="heading">{group.title}</legend>}
          {group.fields.map(([name, field]) => {
            const props: FieldProps = {
              name,
              field,
              variables,
              value: attributes[name],
              onChange: (value, gesture) => onChange({ [name]: value }, gesture),
            };
            return 'fields' in field ? (
              <NestedField key={name} {...props} field={field} />
            ) : (
              <PlainField key={name} {...props} />
            );
          })}
        </fieldset>
      ))}
    </div>
  );
}
