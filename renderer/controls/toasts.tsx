import { X } from 'lucide-react';
import { create } from 'zustand';
import { messageOf } from '../../src/model/errors';
import { Button } from './button';
import { Notice } from './layout';

interface Toast {
  readonly message: string;
  readonly tone?: 'info' | 'warning' | 'error';
  readonly action?: { readonly label: string; readonly run: () => unknown };
}

const shownMs = 10_000;
const useToasts = create<{ toasts: readonly Toast[] }>(() => ({ toasts: [] }));

const dismiss = (toast: Toast) =>
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== toast) }));

/** Shows a short message. An error stays until it is dismissed. */
export function notify(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter(({ message }) => message !== toast.message).slice(-3), toast],
  }));
  if (toast.tone !== 'error') setTimeout(() => dismiss(toast), shownMs);
}

/** Runs what the operator asked for, and tells them if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    notify({ tone: 'error', message: messageOf(error) });
  }
}

export function Toasts() {
  const toasts = useToasts((state) => state.toasts);
  return (
    <section className="toasts" aria-label="Messages" aria-live="polite">
      {toasts.map((toast) => {
        const { message, tone = 'info', action } = toast;
        return (
          <div className="toast" key={message}>
            <Notice tone={tone}>{message}</Notice>
            {action && <Button onClick={() => attempt(action.run).then(() => dismiss(toast))}>{action.label}</Button>}
            <Button variant="quiet" className="icon" icon={X} aria-label="Dismiss" onClick={() => dismiss(toast)} />
          </div>
        );
      })}
    </section>
  );
}
