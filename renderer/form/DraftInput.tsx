import { TextInput, type TextInputProps } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { type ReactElement, useRef, useState } from 'react';
import { toFailure } from '../../shared/errors.ts';

const TYPING_REST_MS = 500;

interface Props extends Omit<TextInputProps, 'value' | 'onChange' | 'onError'> {
  value: string;
  /** Throws to refuse the text. */
  onCommit(text: string): unknown;
  /** Also commits when typing pauses, for edits that are cheap. */
  live?: boolean;
  /** Takes the refusal's message, where the field is too narrow to show it. */
  onProblem?(message?: string): void;
}

/** A text field that holds what is typed until Enter or leaving it, whatever happens to the value meanwhile. */
export function DraftInput({ value, onCommit, live, onProblem, ...rest }: Props): ReactElement {
  const [draft, setDraft] = useState<string>();
  const [problem, setProblem] = useState<string>();
  const committed = useRef<string>(undefined);
  const say = (message?: string): void => {
    setProblem(message);
    onProblem?.(message);
  };
  const commit = (text: string): string | undefined => {
    try {
      if (text !== committed.current) onCommit(text);
      committed.current = text;
      return undefined;
    } catch (error) {
      return toFailure(error).message;
    }
  };
  const commitSoon = useDebouncedCallback(commit, TYPING_REST_MS);
  const discard = (): void => {
    commitSoon.cancel();
    committed.current = undefined;
    setDraft(undefined);
    say();
  };
  const finish = (): void => {
    if (draft === undefined) return;
    const refusal = commit(draft);
    if (refusal) say(refusal);
    else discard();
  };
  return (
    <TextInput
      {...rest}
      autoComplete="off"
      value={draft ?? value}
      error={onProblem ? problem !== undefined : problem}
      onChange={(event) => {
        setDraft(event.target.value);
        say();
        if (live) commitSoon(event.target.value);
      }}
      onBlur={finish}
      onKeyDown={(event) => {
        if (event.key === 'Enter') finish();
        if (event.key === 'Escape') discard();
      }}
    />
  );
}
