import { formatNumber } from '../../controls/format';
import { NumberInput, type Option, Segmented, Select } from '../../controls/inputs';
import { Field, Notice, Section } from '../../controls/layout';
import { useDatasets } from '../../library/datasets';
import { type Shown, useInspected, useView, useVolumeInfo } from '../inspected';
import { differencesBetween } from '../recipe-facts';
import { objectionToComparing } from '../slices/slice-request';
import { differenceWindow } from '../slices/slice-view';
import type { ViewState } from '../view-state';

const modes = (['Side by side', 'Wipe', 'Subtract'] as const).map((mode) => ({ value: mode, label: mode }));

export function CompareSection() {
  const inspected = useInspected();
  const { id, view, other } = inspected;
  const { otherId } = useView('otherId');
  const { error } = useVolumeInfo(otherId);
  const volumes = useDatasets().filter((dataset) => dataset.kind === 'volume');
  const scanId = volumes.find((volume) => volume.id === id)?.scanId;
  const isSibling = (volume: (typeof volumes)[number]) => Number(scanId !== undefined && volume.scanId === scanId);
  const options: Option<string | undefined>[] = [
    { value: undefined, label: 'Nothing' },
    ...volumes
      .filter((volume) => volume.id !== id)
      .sort((a, b) => isSibling(b) - isSibling(a))
      .map((volume) => ({ value: volume.id, label: volume.name })),
  ];
  const objection = error?.message ?? (other && objectionToComparing(inspected, other));
  return (
    <Section title="Compare">
      <Field label="With">
        <Select
          label="Compare with"
          value={otherId}
          options={options}
          onChange={(next) => view.setState({ otherId: next })}
        />
      </Field>
      {objection ? <Notice tone="warning">{objection}</Notice> : other && <Comparison other={other} />}
    </Section>
  );
}

function Comparison({ other }: { readonly other: Shown }) {
  const inspected = useInspected();
  const { view, header, name, axisCount, window } = inspected;
  const { comparison, differenceGain } = useView('comparison', 'differenceGain');
  const differences = differencesBetween(inspected, other);
  // Two pictures need the room of all four panes.
  const choose = (next: ViewState['comparison']) =>
    view.setState(({ maximised, active }) => ({
      comparison: next,
      maximised: next === 'Side by side' && axisCount === 3 ? active : maximised,
    }));
  const isUnlike =
    (header.frames ?? 1) !== (other.header.frames ?? 1) || header.channels?.length !== other.header.channels?.length;
  return (
    <>
      <Segmented label="Comparison" value={comparison} options={modes} onChange={choose} />
      {comparison === 'Subtract' && axisCount > 1 && (
        <Field label="Colours span ±" hint={`Red where ${name} is higher, and blue where it is lower`}>
          <NumberInput
            label="Range of the difference"
            value={Number(formatNumber(differenceWindow(inspected, differenceGain)[1]))}
            min={1e-30}
            unit={header.valueUnit}
            onChange={(reach) => view.setState({ differenceGain: (window[1] - window[0]) / 2 / reach })}
          />
        </Field>
      )}
      {header.valueUnit !== other.header.valueUnit && (
        <Notice tone="warning">The two have different units, and share one grey scale.</Notice>
      )}
      {isUnlike && <Notice tone="warning">The two have different channels or frames. The nearest are compared.</Notice>}
      {differences.length === 0 ? (
        <p className="muted">Both were made in the same way.</p>
      ) : (
        <table className="differences" aria-label="Differences between the recipes">
          <thead>
            <tr>
              <th>Setting</th>
              <th>This</th>
              <th>Other</th>
            </tr>
          </thead>
          <tbody>
            {differences.map(([setting, own, theirs]) => (
              <tr key={setting}>
                <th>{setting}</th>
                <td>{own}</td>
                <td>{theirs}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
