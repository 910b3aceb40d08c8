import { ChevronRight, CircleAlert, Info, type LucideIcon, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Separator } from 'react-resizable-panels';
import { Hint } from './button';

interface PaneProps {
  readonly title: string;
  /** Controls in the title bar. */
  readonly tools?: ReactNode;
  readonly footer?: ReactNode;
  readonly className?: string;
  readonly children: ReactNode;
}

/** A titled part of a workspace, which fills its parent. */
export function Pane({ title, tools, footer, className = '', children }: PaneProps) {
  return (
    <section className={`pane ${className}`} aria-label={title}>
      <div className="pane-bar">
        <h2>{title}</h2>
        {tools}
      </div>
      <div className="pane-body">{children}</div>
      {footer && <div className="pane-bar pane-footer">{footer}</div>}
    </section>
  );
}

/** The handle between two `Panel`s of a react-resizable-panels `Group`. */
export const Splitter = () => <Separator className="splitter" aria-label="Resize the panes" />;

interface SectionProps {
  readonly title: string;
  readonly startsOpen?: boolean;
  /** Shown at the right of the heading, also when the section is folded. */
  readonly aside?: ReactNode;
  readonly children: ReactNode;
}

/** A group of fields that can be folded away. */
export function Section({ title, startsOpen = true, aside, children }: SectionProps) {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <div className="section">
      <div className="section-bar">
        <h3>
          <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            <ChevronRight />
            {title}
          </button>
        </h3>
        {aside}
      </div>
      {isOpen && <div className="section-body">{children}</div>}
    </div>
  );
}

interface FieldProps {
  readonly label: string;
  readonly hint?: string;
  /** Marks a value that differs from the default. */
  readonly isChanged?: boolean;
  /** Small buttons at the end of the label. */
  readonly tools?: ReactNode;
  readonly children: ReactNode;
}

/** A label at the left, and its controls at the right. */
export function Field({ label, hint, isChanged, tools, children }: FieldProps) {
  return (
    <div className="field" data-changed={isChanged || undefined}>
      <div className="field-label">
        <Hint text={hint}>
          <span className="grow">{label}</span>
        </Hint>
        {tools}
      </div>
      <div className="field-controls">{children}</div>
    </div>
  );
}

const noticeIcons = { info: Info, warning: TriangleAlert, error: CircleAlert };

export function Notice({ tone, children }: { readonly tone: keyof typeof noticeIcons; readonly children: ReactNode }) {
  const Icon = noticeIcons[tone];
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon />
      <div className="grow">{children}</div>
    </div>
  );
}

interface EmptyStateProps {
  readonly icon: LucideIcon;
  readonly title: string;
  readonly text?: string;
  /** Buttons that lead on. */
  readonly children?: ReactNode;
}

/** What a pane shows while it has nothing to show. */
export function EmptyState({ icon: Icon, title, text, children }: EmptyStateProps) {
  return (
    <div className="empty-state">
      <Icon strokeWidth={1.25} />
      <h2>{title}</h2>
      {text && <p>{text}</p>}
      {children && <div className="row">{children}</div>}
    </div>
  );
}

/** Without a share, it shows only that something is going on. */
export function ProgressBar({ label, share }: { readonly label: string; readonly share?: number }) {
  return <progress className="progress" aria-label={label} value={share} />;
}
