import { useState } from 'react';
import type { Measurement } from '../../../src/analysis/measurement';
import { api, receive } from '../../api/client';
import { queries } from '../../api/queries';
import { showDialog } from '../../controls/dialog';
import { formatLength } from '../../controls/format';
import { Checkbox, NumberInput } from '../../controls/inputs';
import { Field } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { uprightFrame } from '../../viewers/volume/space';
import type { Inspected } from '../inspected';
import { setAxes } from '../navigate';
import { describeVoxel } from '../recipe-facts';
import { FormDialog } from './form-dialog';
import { answerMeasurement, reloadMeasurements } from './measurements';

/** Without a voxel size, the recorded one holds again. Everything that was measured is measured anew. */
export async function correctVoxelSize(
  inspected: Inspected,
  voxelSize?: { spacing: number[]; lengthUnit: string },
): Promise<void> {
  const { id, view } = inspected;
  await receive(api.volumes[':id']['voxel-size'].$put({ param: { id }, json: { voxelSize } }));
  setAxes(inspected, uprightFrame.axes);
  view.setState(({ camera }) => ({ views: {}, camera: { ...camera, target: [0, 0, 0] } }));
  await Promise.all([queries.invalidateQueries({ queryKey: ['volume', id] }), reloadMeasurements(id)]);
  const measurements: Measurement[] = await receive(api.inspection[':id'].measurements.$get({ param: { id } }));
  for (const measurement of measurements) void attempt(() => answerMeasurement(inspected, measurement));
}

/** A volume that is measured in pixels gets millimetres. */
const trueUnitOf = ({ header }: Inspected) => (header.lengthUnit === 'pixel' ? 'mm' : header.lengthUnit);

const consequences = (
  <p className="muted">
    Lengths, exports and saved measurements follow. Grey values stay as they are. The recorded size can be restored.
  </p>
);

export const editVoxelSize = (inspected: Inspected) =>
  showDialog((close) => <TypedSize inspected={inspected} onClose={close} />);

export const calibrateFrom = (inspected: Inspected, measured: number) =>
  showDialog((close) => <KnownLength {...{ inspected, measured }} onClose={close} />);

function TypedSize({ inspected, onClose }: { readonly inspected: Inspected; onClose(): void }) {
  const [spacing, setSpacing] = useState([...inspected.header.grid.spacing]);
  const [keepsShape, setKeepsShape] = useState(true);
  const lengthUnit = trueUnitOf(inspected);
  const change = (axis: number, side: number) =>
    setSpacing(spacing.map((old, index) => (index === axis ? side : keepsShape ? side * (old / spacing[axis]) : old)));
  return (
    <FormDialog
      title="Voxel size"
      verb="Apply"
      onClose={onClose}
      onSubmit={() => correctVoxelSize(inspected, { spacing, lengthUnit })}
    >
      {spacing.map((side, axis) => (
        <Field key={'xyz'[axis]} label={`Along ${'xyz'[axis]}`}>
          <NumberInput
            label={`Voxel size along ${'xyz'[axis]}`}
            value={side}
            min={1e-9}
            unit={lengthUnit}
            onChange={(next) => change(axis, next)}
          />
        </Field>
      ))}
      <Checkbox label="Keep the proportions" value={keepsShape} onChange={setKeepsShape}>
        Keep the proportions
      </Checkbox>
      {consequences}
    </FormDialog>
  );
}

function KnownLength({
  inspected,
  measured,
  onClose,
}: {
  readonly inspected: Inspected;
  readonly measured: number;
  onClose(): void;
}) {
  const [known, setKnown] = useState(measured);
  const { grid, lengthUnit: oldUnit } = inspected.header;
  const lengthUnit = trueUnitOf(inspected);
  const spacing = grid.spacing.map((side) => (side * known) / measured);
  return (
    <FormDialog
      title="Voxel size from a known length"
      verb="Apply"
      onClose={onClose}
      onSubmit={() => correctVoxelSize(inspected, { spacing, lengthUnit })}
    >
      <Field label="Measured">{formatLength(measured, oldUnit, 5)}</Field>
      <Field label="True length">
        <NumberInput label="True length" value={known} min={1e-9} unit={lengthUnit} onChange={setKnown} />
      </Field>
      <Field label="New voxel size">{describeVoxel(spacing, lengthUnit)}</Field>
      {consequences}
    </FormDialog>
  );
}
