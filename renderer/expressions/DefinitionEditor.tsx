import {
  acceptCompletion,
  autocompletion,
  type Completion,
  closeBrackets,
  completeFromList,
} from '@codemirror/autocomplete';
import { history, historyKeymap, standardKeymap } from '@codemirror/commands';
import { Compartment, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, placeholder } from '@codemirror/view';
import { type ReactElement, type Ref, useEffect, useEffectEvent, useImperativeHandle, useRef } from 'react';
import { FUNCTIONS } from '../../shared/expressions/functions.ts';
import { quoteVariable, type Span } from '../../shared/expressions/syntax.ts';
import type { PlottableVariable } from '../../shared/expressions/variables.ts';

export interface DefinitionEditorHandle {
  /** Puts `before` and `after` round the selection, and leaves the cursor ahead of `after`. */
  insert(before: string, after?: string): void;
}

interface Props {
  ref: Ref<DefinitionEditorHandle>;
  initial: string;
  variables: PlottableVariable[];
  fault?: Span;
  onChange(definition: string): void;
}

const faultMark = Decoration.mark({ class: 'expression-fault' });
const underlining = new Compartment();

function replace(view: EditorView, from: number, to: number, before: string, after = ''): void {
  view.dispatch({ changes: { from, to, insert: before + after }, selection: { anchor: from + before.length } });
  view.focus();
}

const FUNCTION_COMPLETIONS: Completion[] = FUNCTIONS.map(({ name, signature, help }) => ({
  label: name,
  detail: signature.slice(name.length),
  info: help,
  apply: (view, _completion, from, to) => replace(view, from, to, `${name}(`, ')'),
}));

function completionsOf(variables: PlottableVariable[]): Extension {
  const names = variables.map(({ name, kind }) => ({
    label: name,
    detail: kind,
    apply: quoteVariable(name),
    boost: 1,
  }));
  return autocompletion({ icons: false, override: [completeFromList([...names, ...FUNCTION_COMPLETIONS])] });
}

/** A fault at the very end, such as a missing bracket, is shown on the last character. */
function underline(fault?: Span): Extension {
  return EditorView.decorations.compute(['doc'], ({ doc }) => {
    const to = fault ? Math.min(doc.length, Math.max(fault.end, fault.start + 1)) : 0;
    return Decoration.set(fault && to > 0 ? [faultMark.range(Math.min(fault.start, to - 1), to)] : []);
  });
}

/** An expression's text, with completion of names and the place of its fault underlined. */
export function DefinitionEditor({ ref, initial, variables, fault, onChange }: Props): ReactElement {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
  const report = useEffectEvent(onChange);
  useEffect(() => {
    const view = new EditorView({
      parent: parent.current ?? undefined,
      doc: initial,
      extensions: [
        history(),
        closeBrackets(),
        keymap.of([{ key: 'Tab', run: acceptCompletion }, ...standardKeymap, ...historyKeymap]),
        placeholder('0.5 * density * magnitude(velocity)^2'),
        EditorView.lineWrapping,
        // The second keeps Escape, which closes the list of completions, from closing the dialog.
        EditorView.contentAttributes.of({ 'aria-label': 'Definition', 'data-mantine-stop-propagation': 'true' }),
        EditorView.updateListener.of((update) => update.docChanged && report(update.state.doc.toString())),
        completionsOf(variables),
        underlining.of([]),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);
  useEffect(() => {
    editor.current?.dispatch({ effects: underlining.reconfigure(underline(fault)) });
  }, [fault?.start, fault?.end]);
  useImperativeHandle(ref, () => ({
    insert(before, after) {
      const view = editor.current;
      if (!view) return;
      const { from, to } = view.state.selection.main;
      replace(view, from, to, before + (after ? view.state.sliceDoc(from, to) : ''), after);
    },
  }));
  return <div ref={parent} className="definition-editor" />;
}
