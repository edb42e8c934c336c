import { Box, Button } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { type Failure, toFailure } from '../../shared/errors.ts';
import { FailureAlert } from './FailureAlert.tsx';

/** Shows a fault of the interface itself in place of a blank page. The scene lives in the main process, and is safe. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { failure?: Failure }> {
  override state: { failure?: Failure } = {};

  static getDerivedStateFromError(error: unknown): { failure: Failure } {
    const details = toFailure(error).message;
    return {
      failure: { message: 'The window met a fault of its own.', details, hint: 'Your plots and jobs are safe.' },
    };
  }

  override render(): ReactNode {
    if (!this.state.failure) return this.props.children;
    return (
      <Box maw={560} m="xl">
        <FailureAlert failure={this.state.failure}>
          <Button onClick={() => location.reload()}>Reload the window</Button>
        </FailureAlert>
      </Box>
    );
  }
}
