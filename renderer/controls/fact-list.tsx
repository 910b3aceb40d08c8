interface FactListProps {
  /** Values by their names. */
  readonly facts: Readonly<Record<string, string | number>>;
  readonly className?: string;
}

export function FactList({ facts, className = 'facts' }: FactListProps) {
  return (
    <dl className={className}>
      {Object.entries(facts).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
