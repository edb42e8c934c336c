import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { ineffectiveFields } from '../../shared/definitions/assign.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import type { Source } from '../../shared/scene/document.ts';
import { AttributeForm, type FormProps } from '../form/AttributeForm.tsx';
import { variablesFor } from '../pipeline/plot-variables.ts';

interface Props extends Pick<FormProps, 'attributes' | 'hiddenGroups' | 'onChange'> {
  definition: Definition;
  source?: Source;
}

/** A definition's form, and a word about the settings that are kept but do nothing. */
export function DefinitionForm({ definition: { fields }, source, attributes, ...form }: Props): ReactElement {
  const idle = ineffectiveFields(fields, attributes);
  const variables = source && {
    scalar: variablesFor(['scalar'], source),
    vector: variablesFor(['vector'], source),
  };
  return (
    <>
      <AttributeForm {...{ fields, attributes, variables, ...form }} />
      {idle.length > 0 && (
        <Text size="xs" c="var(--caution)" className="field-group wrap-anywhere">
          Kept, but with no effect in Farglass: {idle.join(', ')}.
        </Text>
      )}
    </>
  );
}
