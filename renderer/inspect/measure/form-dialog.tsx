import { type ReactNode, useState } from 'react';
import { messageOf } from '../../../src/model/errors';
import { Button } from '../../controls/button';
import { Dialog } from '../../controls/dialog';
import { Notice } from '../../controls/layout';

interface FormDialogProps {
  readonly title: string;
  readonly verb: string;
  /** The dialog closes once this succeeds, and shows the fault if it does not. */
  readonly onSubmit: () => Promise<unknown>;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

export function FormDialog({ title, verb, onSubmit, onClose, children }: FormDialogProps) {
  const [state, setState] = useState<{ isBusy: boolean; fault?: string }>({ isBusy: false });
  const submit = () => {
    setState({ isBusy: true });
    onSubmit().then(
      () => onClose(),
      (error: unknown) => setState({ isBusy: false, fault: messageOf(error) }),
    );
  };
  const footer = (
    <>
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button variant="primary" busy={state.isBusy} onClick={submit}>
        {verb}
      </Button>
    </>
  );
  return (
    <Dialog title={title} width={420} footer={footer} onClose={() => onClose()}>
      {children}
      {state.fault && <Notice tone="error">{state.fault}</Notice>}
    </Dialog>
  );
}
