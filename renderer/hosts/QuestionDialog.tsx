import { Alert, Anchor, Button, Code, PasswordInput, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { Answer, Question } from '../../shared/protocol/questions.ts';
import { Dialog, DialogButtons } from '../common/Dialog.tsx';
import { Form } from '../common/Form.tsx';
import { Waiting } from '../common/Waiting.tsx';
import { app } from '../connection.ts';
import { useQuestions } from '../state/app-state.ts';
import { attempt } from '../state/notices.ts';

interface Props<Kind extends Question['kind']> {
  question: Extract<Question, { kind: Kind }>;
  answer(answer: Answer): void;
}

const Decline = ({ answer, focused }: { answer(answer: Answer): void; focused?: boolean }): ReactElement => (
  <Button variant="default" data-autofocus={focused} onClick={() => answer({ kind: 'declined' })}>
    Cancel
  </Button>
);

function Credentials({ question, answer }: Props<'credentials'>): ReactElement {
  const [values, setValues] = useState(question.prompts.map(() => ''));
  const [otherUser, setOtherUser] = useState<string>();
  if (otherUser !== undefined) {
    return (
      <Form key="user" onSubmit={() => otherUser.trim() && answer({ kind: 'change-user', user: otherUser.trim() })}>
        <TextInput label="User name" autoFocus value={otherUser} onChange={(e) => setOtherUser(e.target.value)} />
        <DialogButtons>
          <Decline answer={answer} />
          <Button type="submit">Continue</Button>
        </DialogButtons>
      </Form>
    );
  }
  return (
    <Form onSubmit={() => answer({ kind: 'accepted', values })}>
      <Stack gap="xs">
        {question.retry && (
          <Alert color="red" p="xs">
            {question.retry}
          </Alert>
        )}
        {question.title && <Text>{question.title}</Text>}
        {question.instructions && (
          <Text size="xs" className="keep-lines wrap-anywhere mono">
            {question.instructions}
          </Text>
        )}
        {question.prompts.map(({ text, echo }, index) => {
          const Input = echo ? TextInput : PasswordInput;
          return (
            <Input
              key={index}
              label={text.trim().replace(/:$/, '')}
              labelProps={{ className: 'keep-lines wrap-anywhere' }}
              autoComplete="off"
              autoFocus={index === 0}
              data-autofocus={index === 0 || undefined}
              value={values[index]}
              onChange={(event) => setValues(values.with(index, event.target.value))}
            />
          );
        })}
      </Stack>
      <DialogButtons
        aside={
          <Anchor component="button" type="button" size="xs" onClick={() => setOtherUser(question.user)}>
            Not {question.user}?
          </Anchor>
        }
      >
        <Decline answer={answer} />
        <Button type="submit" data-autofocus={values.length === 0 || undefined}>
          {values.length === 0 ? 'Continue' : 'Log in'}
        </Button>
      </DialogButtons>
    </Form>
  );
}

function HostKey({ question, answer }: Props<'host-key'>): ReactElement {
  return (
    <Stack gap="xs">
      <Text>
        You have not connected to this host before. Check that its {question.keyType} key has the fingerprint that your
        centre publishes.
      </Text>
      <Code block className="keep-lines wrap-anywhere">
        {question.fingerprint}
      </Code>
      <DialogButtons>
        <Decline answer={answer} focused />
        <Button onClick={() => answer({ kind: 'accepted' })}>Trust and connect</Button>
      </DialogButtons>
    </Stack>
  );
}

function RunCommands({ question, answer }: Props<'run-commands'>): ReactElement {
  return (
    <Stack gap="xs">
      <Text>This profile runs the commands below under your name. You are asked again only if they change.</Text>
      {question.commands.map(({ label, text }) => (
        <div key={label + text}>
          <Text size="xs" c="dimmed">
            {label}
          </Text>
          <Code block className="keep-lines wrap-anywhere">
            {text}
          </Code>
        </div>
      ))}
      <DialogButtons>
        <Decline answer={answer} focused />
        <Button onClick={() => answer({ kind: 'accepted' })}>Allow</Button>
      </DialogButtons>
    </Stack>
  );
}

function present(question: Question, answer: (answer: Answer) => void): [title: string, body: ReactElement] {
  switch (question.kind) {
    case 'credentials':
      return [`Log in to ${question.host}`, <Credentials key="" question={question} answer={answer} />];
    case 'host-key':
      return [`Trust ${question.host}?`, <HostKey key="" question={question} answer={answer} />];
    case 'run-commands':
      return [`Allow the commands of ${question.host}?`, <RunCommands key="" question={question} answer={answer} />];
    case 'notice':
      return [
        `Logging in to ${question.host}`,
        <>
          <Waiting>{question.text}</Waiting>
          <DialogButtons>
            <Decline answer={answer} />
          </DialogButtons>
        </>,
      ];
  }
}

/** The oldest question that a connection is waiting on. Those that need an answer come before mere notices. */
export function QuestionDialog(): ReactElement | null {
  const asked = useQuestions(
    ({ questions }) => questions.find(({ question }) => question.kind !== 'notice') ?? questions.at(0),
  );
  if (!asked) return null;
  const answer = (given: Answer): void => attempt(app.call('questions.answer', { id: asked.id, answer: given }));
  const [title, body] = present(asked.question, answer);
  return (
    <Dialog key={asked.id} title={title} size={460} onClose={() => answer({ kind: 'declined' })}>
      {body}
    </Dialog>
  );
}
