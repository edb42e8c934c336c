import type { ReactElement, ReactNode } from 'react';

/** Fields that Enter submits, without the page load that a plain form would start. */
export function Form({ onSubmit, children }: { onSubmit(): void; children: ReactNode }): ReactElement {
  return (
    <form
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}
