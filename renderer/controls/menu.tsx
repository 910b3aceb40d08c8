import type { LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { attempt } from './toasts';

export interface MenuItem {
  readonly label: string;
  readonly icon?: LucideIcon;
  readonly disabled?: boolean;
  /** If it fails, the operator is told. */
  readonly onSelect: () => unknown;
}

/** A menu that its one child, a button, opens. */
export function Menu({ items, children }: { readonly items: readonly MenuItem[]; readonly children: ReactElement }) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="start" sideOffset={4} collisionPadding={8}>
          {items.map(({ label, icon: Icon, disabled, onSelect }) => (
            <DropdownMenu.Item key={label} disabled={disabled} onSelect={() => attempt(onSelect)}>
              {Icon && <Icon />}
              {label}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
