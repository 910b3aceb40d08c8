import { LoaderCircle, type LucideIcon } from 'lucide-react';
import { Tooltip } from 'radix-ui';
import type { ComponentProps, ReactElement, ReactNode } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  readonly variant?: 'primary' | 'plain' | 'quiet';
  readonly icon?: LucideIcon;
  /** Shows a spinner, and takes no clicks. */
  readonly busy?: boolean;
}

export function Button({ variant = 'plain', icon: Icon, busy, className = '', children, ...rest }: ButtonProps) {
  return (
    <button type="button" className={`button ${variant} ${className}`} {...rest} disabled={busy || rest.disabled}>
      {busy ? <Spinner /> : Icon && <Icon />}
      {children}
    </button>
  );
}

interface IconButtonProps extends Omit<ComponentProps<'button'>, 'children'> {
  readonly icon: LucideIcon;
  /** Its name for screen readers, and its tooltip. */
  readonly label: string;
  readonly shortcut?: string;
  /** Makes it a toggle. */
  readonly pressed?: boolean;
}

export function IconButton({ icon: Icon, label, shortcut, pressed, className = '', ...rest }: IconButtonProps) {
  return (
    <Hint text={shortcut ? `${label} (${shortcut})` : label}>
      <button
        type="button"
        className={`button quiet icon ${className}`}
        aria-label={label}
        aria-pressed={pressed}
        {...rest}
      >
        <Icon />
      </button>
    </Hint>
  );
}

/** A tooltip for its one child. */
export function Hint({ text, children }: { readonly text: ReactNode; readonly children: ReactElement }) {
  if (!text) return children;
  return (
    <Tooltip.Root disableHoverableContent>
      <Tooltip.Trigger asChild>{children}</Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="hint" sideOffset={5} collisionPadding={8}>
          {text}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}

export const Spinner = () => <LoaderCircle className="spinner" />;
