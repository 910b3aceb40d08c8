import { Box, FolderOpen, Library } from 'lucide-react';
import type { Settings } from '../../src/model/recipe';
import { IconButton } from '../controls/button';
import { choosePath } from '../controls/choose-path';
import { Dialog, showDialog } from '../controls/dialog';
import { boundsOf, type JsonSchema } from '../controls/form/json-schema';
import { SchemaForm } from '../controls/form/schema-form';
import { formatDuration, formatNumber } from '../controls/format';
import { Notice, Pane } from '../controls/layout';
import { useDatasets } from '../library/datasets';
import type { Plan } from './station';

interface ControlsPaneProps {
  readonly schema: JsonSchema;
  readonly defaults: Settings;
  readonly values: Settings;
  readonly plan?: Plan;
  /** Why there is no plan. */
  readonly error?: string;
  readonly disabled: boolean;
  readonly onChange: (key: string, value: unknown) => void;
}

export function ControlsPane({ plan, error, ...form }: ControlsPaneProps) {
  const pathTools = (key: string, { isPath, title }: JsonSchema) => {
    if (!isPath || form.disabled) return null;
    const take = (path?: string) => path && form.onChange(key, path);
    return (
      <>
        <IconButton
          icon={FolderOpen}
          label="Choose a file"
          onClick={() => choosePath({ kind: 'file', title: title ?? key }).then(take)}
        />
        <IconButton
          icon={Library}
          label="Choose a volume of the library"
          onClick={() => showDialog<string>((close) => <VolumePicker onClose={close} />).then(take)}
        />
      </>
    );
  };
  return (
    <Pane title="Controls" className="console-controls">
      <div className="console-plan stack">
        {plan && <Figures plan={plan} />}
        {error && <Notice tone="error">{error}</Notice>}
        {plan?.warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
      </div>
      <div className="scrolls">
        <SchemaForm {...form} schema={withRanges(form.schema)} toolsFor={pathTools} />
      </div>
    </Pane>
  );
}

/** The schema with each range in its control's hint. */
function withRanges(schema: JsonSchema): JsonSchema {
  const fields = Object.entries(schema.properties ?? {});
  return { ...schema, properties: Object.fromEntries(fields.map(([key, field]) => [key, withRange(field)])) };
}

function withRange(field: JsonSchema): JsonSchema {
  const { min, max } = boundsOf(field);
  if (min === undefined || max === undefined) return field;
  const range = `From ${formatNumber(min)} to ${formatNumber(max)} ${field.unit ?? ''}`;
  return { ...field, description: field.description ? `${field.description}. ${range}` : range };
}

function Figures({ plan: { protocol, figures } }: { readonly plan: Plan }) {
  const seconds = protocol.frames * protocol.secondsPerFrame;
  const rows = [
    ['Scan time', seconds < 600 ? `${formatNumber(seconds, 3)} s` : formatDuration(seconds)],
    ...figures.map(({ title, value, unit }) => [title, `${formatNumber(value, 3)} ${unit}`]),
  ];
  return (
    <dl className="console-figures">
      {rows.map(([title, text]) => (
        <div key={title}>
          <dt className="muted">{title}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

function VolumePicker({ onClose }: { onClose(path?: string): void }) {
  const volumes = useDatasets().filter((dataset) => dataset.kind === 'volume');
  return (
    <Dialog title="Choose a volume" onClose={() => onClose()}>
      {volumes.length === 0 && <p className="muted">The library has no volume yet. Reconstruct a scan, or open one.</p>}
      <div className="path-list">
        {volumes.map(({ id, name, summary, path }) => (
          <button key={id} type="button" onClick={() => onClose(path)}>
            <Box />
            <span className="ellipsis">{name}</span>
            <span className="muted">{summary}</span>
          </button>
        ))}
      </div>
    </Dialog>
  );
}
