import { Checkbox, Textarea, TextInput } from '@mantine/core';
import { type ChangeEvent, type ReactElement, useState } from 'react';
import { toFailure } from '../../shared/errors.ts';
import { PROFILE_FIELDS, type ProfileFieldName } from '../../shared/profiles/fields.ts';
import { fieldChanges, fieldText, type ProfileValues } from './field-text.ts';

export interface FieldBinding {
  values: ProfileValues;
  onChange(changes: ProfileValues): void;
}

interface Props extends FieldBinding {
  name: ProfileFieldName;
  /** Of the grid's six columns. */
  span?: number;
  /** What an empty box means. */
  placeholder?: string;
  /** In place of the field's own help. */
  help?: string;
  mono?: boolean;
}

export function ProfileField({ name, values, onChange, span = 3, placeholder, help, mono }: Props): ReactElement {
  const [typed, setTyped] = useState<{ text: string; problem?: string }>();
  const field = PROFILE_FIELDS[name];
  const common = { label: field.label, description: help ?? field.help, style: { gridColumn: `span ${span}` } };
  if (field.kind === 'bool') {
    const toggle = (event: ChangeEvent<HTMLInputElement>): void => onChange({ [name]: event.target.checked });
    return <Checkbox {...common} checked={values[name] === true} onChange={toggle} />;
  }
  const input = {
    ...common,
    placeholder,
    className: mono ? 'profile-code' : undefined,
    inputWrapperOrder: ['label', 'input', typed?.problem ? 'error' : 'description'] as ('label' | 'input')[],
    spellCheck: false,
    autoComplete: 'off',
    value: typed?.text ?? fieldText(values, name),
    error: typed?.problem,
    onChange: ({ target: { value: text } }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>): void => {
      try {
        onChange(fieldChanges(name, text));
        setTyped({ text });
      } catch (error) {
        setTyped({ text, problem: toFailure(error).message });
      }
    },
    onBlur: (): void => setTyped(typed?.problem ? typed : undefined),
  };
  return name === 'setupLines' ? <Textarea {...input} rows={4} /> : <TextInput {...input} />;
}
