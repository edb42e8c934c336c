/** A failure in the form that crosses a process boundary and reaches the user. */
export interface Failure {
  /** The cause as a sentence that names the file, host or job. */
  message: string;
  /** For code that reacts to one kind of failure, in kebab-case. */
  code?: string;
  /** What the user can do about it. */
  hint?: string;
  /** Text to show verbatim, such as the end of a log. */
  details?: string;
}

export class FarglassError extends Error implements Failure {
  readonly code?: string;
  readonly hint?: string;
  readonly details?: string;

  constructor(message: string, extra: Omit<Failure, 'message'> = {}) {
    super(message);
    this.name = 'FarglassError';
    this.code = extra.code;
    this.hint = extra.hint;
    this.details = extra.details;
  }
}

export function toFailure(error: unknown): Failure {
  if (error instanceof FarglassError) {
    const { message, code, hint, details } = error;
    return { message, code, hint, details };
  }
  if (error instanceof Error && error.name === 'AbortError') return toFailure(cancelled());
  return { message: error instanceof Error ? error.message : String(error) };
}

export function fromFailure({ message, ...extra }: Failure): FarglassError {
  return new FarglassError(message, extra);
}

export function cancelled(): FarglassError {
  return new FarglassError('Cancelled.', { code: 'cancelled' });
}

/** The other side of a connection is gone, so the same request may succeed on a new one. */
export function linkLost(message: string): FarglassError {
  return new FarglassError(message, { code: 'link-lost' });
}

export function hasCode(error: unknown, code: string): boolean {
  return toFailure(error).code === code;
}

export function describeFailure({ message, hint, details }: Failure): string {
  return [message, details, hint].filter(Boolean).join('\n');
}
