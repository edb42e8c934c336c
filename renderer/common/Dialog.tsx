import { Button, FocusTrap, Group, Modal, type ModalProps } from '@mantine/core';
import { type ReactElement, type ReactNode, useEffect, useId, useState } from 'react';
import { create } from 'zustand';

const useOpenDialogs = create<{ ids: string[] }>(() => ({ ids: [] }));

export const isAnyDialogOpen = (): boolean => useOpenDialogs.getState().ids.length > 0;

export const useAnyDialogOpen = (): boolean => useOpenDialogs(({ ids }) => ids.length > 0);

const BOTTOM_LAYER = 200;

/** A modal that is open while mounted. Dialogs stack: only the newest takes the keyboard. */
export function Dialog({ children, ...props }: Omit<ModalProps, 'opened'>): ReactElement {
  const id = useId();
  const [opener] = useState(document.activeElement);
  const ids = useOpenDialogs((state) => state.ids);
  useEffect(() => {
    useOpenDialogs.setState((state) => ({ ids: [...state.ids, id] }));
    return () => {
      useOpenDialogs.setState((state) => ({ ids: state.ids.filter((other) => other !== id) }));
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, [id, opener]);
  const depth = ids.includes(id) ? ids.indexOf(id) : ids.length;
  const onTop = depth >= ids.length - 1;
  return (
    <Modal
      opened
      zIndex={BOTTOM_LAYER + depth * 2}
      trapFocus={onTop}
      closeOnEscape={onTop}
      closeOnClickOutside={false}
      returnFocus={false}
      yOffset={16}
      {...props}
    >
      {children}
      {/* Where no field asks for the focus, it would otherwise ring the close button. */}
      <FocusTrap.InitialFocus />
    </Modal>
  );
}

/** The row that ends a dialog: `aside` on the left, the buttons on the right. */
export function DialogButtons({ aside, children }: { aside?: ReactNode; children: ReactNode }): ReactElement {
  return (
    <Group justify="space-between" mt="md" wrap="nowrap">
      <Group gap="sm" miw={0}>
        {aside}
      </Group>
      <Group gap="xs" wrap="nowrap" flex="none">
        {children}
      </Group>
    </Group>
  );
}

interface FormButtonsProps {
  label: string;
  disabled: boolean;
  onCancel(): void;
  aside?: ReactNode;
}

/** Cancel, and the button that submits the dialog's form. */
export function FormButtons({ label, disabled, onCancel, aside }: FormButtonsProps): ReactElement {
  return (
    <DialogButtons aside={aside}>
      <Button variant="default" onClick={onCancel}>
        Cancel
      </Button>
      <Button type="submit" disabled={disabled}>
        {label}
      </Button>
    </DialogButtons>
  );
}
