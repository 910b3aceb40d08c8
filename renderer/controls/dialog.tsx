import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { Fragment, type ReactNode } from 'react';
import { create } from 'zustand';
import { Button } from './button';

interface DialogProps {
  readonly title: string;
  readonly width?: number;
  /** The buttons, with the main one last. */
  readonly footer?: ReactNode;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

export function Dialog({ title, width = 480, footer, onClose, children }: DialogProps) {
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="dialog-overlay" />
        <Radix.Content
          className="dialog"
          style={{ width }}
          aria-describedby={undefined}
          onInteractOutside={(event) => event.preventDefault()}
        >
          <Radix.Title className="dialog-title">{title}</Radix.Title>
          <div className="dialog-body">{children}</div>
          {footer && <div className="dialog-footer">{footer}</div>}
          <Button variant="quiet" className="icon dialog-close" icon={X} aria-label="Close" onClick={onClose} />
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

const useDialogs = create<{ open: readonly { id: number; node: ReactNode }[] }>(() => ({ open: [] }));
let dialogCount = 0;

/** Shows a dialog from anywhere, and resolves to what it passes to `close`. */
export function showDialog<Answer = void>(
  render: (close: (answer?: Answer) => void) => ReactNode,
): Promise<Answer | undefined> {
  const id = dialogCount++;
  return new Promise((resolve) => {
    const node = render((answer) => {
      useDialogs.setState(({ open }) => ({ open: open.filter((dialog) => dialog.id !== id) }));
      resolve(answer);
    });
    useDialogs.setState(({ open }) => ({ open: [...open, { id, node }] }));
  });
}

export function OpenDialogs() {
  return useDialogs((state) => state.open).map(({ id, node }) => <Fragment key={id}>{node}</Fragment>);
}
