import { Button, Group, Input, Stack, Text, TextInput } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { type ReactElement, useRef, useState } from 'react';
import { PLOTS } from '../../shared/definitions/plots/all.ts';
import { FUNCTIONS } from '../../shared/expressions/functions.ts';
import { quoteVariable } from '../../shared/expressions/syntax.ts';
import { checkExpression } from '../../shared/expressions/variables.ts';
import type { NamedExpression } from '../../shared/protocol/catalog.ts';
import type { Command } from '../../shared/scene/commands.ts';
import { DialogButtons } from '../common/Dialog.tsx';
import { baseName } from '../common/paths.ts';
import { SearchMenu } from '../common/SearchMenu.tsx';
import { addPlot, targetSource } from '../pipeline/pipeline-actions.ts';
import { plainVariables } from '../pipeline/plot-variables.ts';
import { closeDialog } from '../state/dialogs.ts';
import { attempt } from '../state/notices.ts';
import { applyCommands, edit, useScene } from '../state/scene.ts';
import { useSelected } from '../state/selection.ts';
import { DefinitionEditor, type DefinitionEditorHandle } from './DefinitionEditor.tsx';

const insertButton =
  (label: string) =>
  (toggle: () => void): ReactElement => (
    <Button variant="default" size="compact-xs" rightSection={<IconChevronDown size={12} />} onClick={toggle}>
      {label}
    </Button>
  );

/** Edits `saved`, or a new expression. */
export function ExpressionForm({
  saved,
  onSaved,
}: {
  saved?: NamedExpression;
  onSaved(name: string): void;
}): ReactElement {
  const { expressions, plots } = useScene(({ scene }) => scene);
  const source = targetSource(useSelected());
  const [typedName, setName] = useState(saved?.name ?? '');
  const [definition, setDefinition] = useState(saved?.definition ?? '');
  const editor = useRef<DefinitionEditorHandle>(null);
  const name = typedName.trim();
  const draft = { name, definition };
  const others = expressions.filter((entry) => entry !== saved);
  const variables = source ? plainVariables(source, others) : [];
  const taken = others.some((entry) => entry.name === name);
  const fault = definition.trim() ? checkExpression(draft, others, source?.info) : undefined;
  // One that does not work on this source may be meant for another; only bad grammar is refused.
  const savable = name !== '' && !taken && !checkExpression(draft, others);
  const kind =
    source && !fault && plainVariables(source, [...others, draft]).find((entry) => entry.name === name)?.kind;
  const plotType = PLOTS.find(({ accepts }) => kind && accepts.includes(kind));

  const save = async (): Promise<void> => {
    const renames = plots
      .filter(({ variable }) => variable === saved?.name)
      .map(({ id }): Command => ({ type: 'updatePlot', plotId: id, variable: name }));
    const next = saved ? expressions.with(expressions.indexOf(saved), draft) : [...expressions, draft];
    await applyCommands([{ type: 'setExpressions', expressions: next }, ...renames]);
    onSaved(name);
  };
  const saveAndPlot = async (): Promise<void> => {
    await save();
    if (plotType && source) addPlot(plotType, source, name);
    closeDialog();
  };
  return (
    <Stack gap="xs" flex={1} miw={0}>
      <TextInput
        label="Name"
        data-autofocus
        value={typedName}
        error={taken && 'Another expression has this name.'}
        onChange={(event) => setName(event.target.value)}
      />
      <div>
        <Group gap={6} mb={4}>
          <Input.Label size="xs" flex={1} labelElement="div">
            Definition
          </Input.Label>
          <SearchMenu
            prompt="Search variables"
            items={[...new Map(variables.map((entry) => [entry.name, entry.kind]))].map(([value, note]) => ({
              value,
              note,
            }))}
            onPick={(picked) => editor.current?.insert(quoteVariable(picked))}
            target={insertButton('Variable')}
          />
          <SearchMenu
            prompt="Search functions"
            width={420}
            items={FUNCTIONS.map((f) => ({ value: f.name, label: f.signature, note: f.group, description: f.help }))}
            onPick={(picked) => editor.current?.insert(`${picked}(`, ')')}
            target={insertButton('Function')}
          />
        </Group>
        <DefinitionEditor
          ref={editor}
          initial={definition}
          variables={variables}
          fault={fault}
          onChange={setDefinition}
        />
      </div>
      <Text mih={40} role="status" c={fault ? 'var(--mantine-color-error)' : 'dimmed'} className="wrap-anywhere">
        {fault && [fault.message, fault.hint].filter(Boolean).join(' ')}
        {kind && source && `A ${kind} on ${baseName(source.path)}.`}
        {!fault && !kind && 'The grammar is VisIt’s. Names are completed as you type.'}
      </Text>
      <DialogButtons
        aside={
          saved && (
            <Button variant="default" onClick={() => edit({ type: 'setExpressions', expressions: others })}>
              Delete
            </Button>
          )
        }
      >
        <Button variant="default" disabled={!savable || !plotType} onClick={() => attempt(saveAndPlot())}>
          Save and plot
        </Button>
        <Button
          disabled={!savable || (name === saved?.name && definition === saved.definition)}
          onClick={() => attempt(save())}
        >
          Save
        </Button>
      </DialogButtons>
    </Stack>
  );
}
