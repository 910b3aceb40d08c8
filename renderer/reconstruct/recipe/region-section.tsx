import { RotateCcw } from 'lucide-react';
import type { Grid } from '../../../src/model/grid';
import { limits } from '../../../src/model/limits';
import { IconButton } from '../../controls/button';
import { NumberInput } from '../../controls/inputs';
import { Field, Section } from '../../controls/layout';
import { withSpacing } from '../lattice';
import { useRegion, useSliceRange, withResultGrid } from '../region';
import { useField, useFieldPlan } from '../requests';
import { useRecipe, useScan } from '../session';

/** The grid of the result: its voxel size, its region in the slice, and its first and last slice. */
export function RegionSection() {
  const { session, scan } = useScan();
  const isSet = useRecipe().settings.grid !== undefined;
  const lengthUnit = useFieldPlan().value?.header.lengthUnit;
  const [field, region, slices] = [useField(), useRegion(), useSliceRange()];
  const reset = isSet && (
    <IconButton
      icon={RotateCcw}
      label="Use the whole field of view"
      onClick={() => session.setSetting('grid', undefined)}
    />
  );
  if (!field || !region)
    return (
      <Section title="Region" aside={reset}>
        <p className="muted">Known once there is a preview.</p>
      </Section>
    );

  const unit = lengthUnit === 'pixel' ? 'px' : lengthUnit;
  const change = (grid: Grid, topic: string) => session.setRecipe(withResultGrid(session.recipe, grid), topic);
  const inPlane = ['x', 'y'].slice(0, region.size.length);
  const setEntry = (name: 'size' | 'centre', axis: number, entry: number) =>
    change({ ...region, [name]: region[name].map((old, at) => (at === axis ? entry : old)) }, `${name} ${axis}`);
  // No side of the field of view may outgrow the limit.
  const finest = Math.max(...field.size.map((count, axis) => count * field.spacing[axis])) / limits.pixelsPerSide;
  return (
    <Section title="Region" aside={reset}>
      <Field label="Voxel size" hint="The region keeps its place and its extent">
        <NumberInput
          label="Voxel size"
          unit={unit}
          digits={5}
          min={finest}
          value={region.spacing[0]}
          onChange={(step) => change(withSpacing(region, [step]), 'spacing')}
        />
      </Field>
      <Field label="Size" hint="Voxels along x and y. The region can also be drawn on the preview">
        {inPlane.map((name, axis) => (
          <NumberInput
            key={name}
            label={`Size along ${name}`}
            unit={name}
            integer
            min={1}
            max={limits.pixelsPerSide}
            value={region.size[axis]}
            onChange={(count) => setEntry('size', axis, count)}
          />
        ))}
      </Field>
      <Field label={`Middle (${unit})`}>
        {inPlane.map((name, axis) => (
          <NumberInput
            key={name}
            label={`Middle along ${name}`}
            unit={name}
            digits={4}
            step={region.spacing[axis]}
            value={region.centre[axis]}
            onChange={(at) => setEntry('centre', axis, at)}
          />
        ))}
      </Field>
      {(scan.kind === 'projections' || region.size.length === 3) && (
        <Field label="Rotation" hint="Turns the region about z, to square up the part">
          <NumberInput
            label="Rotation"
            unit="°"
            step={0.5}
            value={region.rotation ?? 0}
            onChange={(rotation) => change({ ...region, rotation }, 'rotation')}
          />
        </Field>
      )}
      {slices && (
        <Field label="Slices" hint="The first and the last. They can also be dragged on the projection">
          <NumberInput label="First slice" integer value={slices.first} onChange={slices.setFirst} />
          <span className="muted">to</span>
          <NumberInput label="Last slice" integer value={slices.last} onChange={slices.setLast} />
        </Field>
      )}
    </Section>
  );
}
