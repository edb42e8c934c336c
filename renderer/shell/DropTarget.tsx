import { Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { type ReactElement, useState } from 'react';
import { takeDroppedFiles } from '../files/dropped-files.ts';
import { attempt } from '../state/notices.ts';

/** Takes files dropped anywhere in the window that no part of it has taken. */
export function DropTarget(): ReactElement | null {
  const [hovering, setHovering] = useState(false);
  useWindowEvent('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setHovering(true);
  });
  useWindowEvent('dragleave', (event) => event.relatedTarget || setHovering(false));
  useWindowEvent('drop', () => setHovering(false), { capture: true });
  useWindowEvent('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (event.defaultPrevented || files.length === 0) return;
    event.preventDefault();
    attempt(takeDroppedFiles(files));
  });
  if (!hovering) return null;
  return (
    <div className="drop-target">
      <Text size="lg" fw={550}>
        Drop data, a session, host profiles, attributes or a colour table
      </Text>
    </div>
  );
}
