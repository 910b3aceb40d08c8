import { type SlabMode, slabModes } from '../../../src/analysis/lattice';
import { perAxis } from '../../../src/analysis/vectors';
import { Button } from '../../controls/button';
import { NumberInput, type Option, Select } from '../../controls/inputs';
import { Field, Section } from '../../controls/layout';
import { type ColourMap, colourMaps } from '../../viewers/colour-maps';
import { anglesOf, axesAt, uprightFrame } from '../../viewers/volume/space';
import { setWindow, useInspected, useView } from '../inspected';
import { setAxes } from '../navigate';
import { isOblique } from '../view-state';
import { AboutSection } from './about-section';
import { CompareSection } from './compare-section';
import { WindowEditor } from './window-editor';

const mapOptions = (Object.keys(colourMaps) as ColourMap[]).map((name) => ({ value: name, label: name }));

const slabOptions: Option<SlabMode | undefined>[] = [
  { value: undefined, label: 'One slice' },
  ...slabModes.map((mode) => ({ value: mode, label: mode[0].toUpperCase() + mode.slice(1) })),
];

export function SlicesPanel() {
  const { axisCount } = useInspected();
  return (
    <>
      {axisCount > 1 && <WindowSection />}
      {axisCount > 1 && <PlanesSection />}
      <CompareSection />
      <AboutSection />
    </>
  );
}

function WindowSection() {
  const inspected = useInspected();
  const { view, histogram } = inspected;
  const { colourMap } = useView('colourMap');
  const aside = (
    <>
      <Button variant="quiet" onClick={() => setWindow(inspected, undefined)}>
        Auto
      </Button>
      <Button variant="quiet" onClick={() => histogram && setWindow(inspected, [histogram.low, histogram.high])}>
        Full
      </Button>
    </>
  );
  return (
    <Section title="Window" aside={aside}>
      <WindowEditor window={inspected.window} onChange={(next) => setWindow(inspected, next)} />
      <Field label="Colour map">
        <Select
          label="Colour map"
          value={colourMap}
          options={mapOptions}
          onChange={(next) => view.setState({ colourMap: next })}
        />
      </Field>
    </Section>
  );
}

function PlanesSection() {
  const inspected = useInspected();
  const { view, space, axisCount } = inspected;
  const { frame, slabMode, slabThickness } = useView('frame', 'slabMode', 'slabThickness');
  const angles = anglesOf(frame.axes);
  const turnTo = (axis: number, degrees: number) =>
    setAxes(inspected, axesAt(perAxis((index) => (index === axis ? degrees : angles[index]))));
  const upright = isOblique(frame) && (
    <Button variant="quiet" onClick={() => setAxes(inspected, uprightFrame.axes)}>
      Upright
    </Button>
  );
  return (
    <Section title="Planes" aside={upright}>
      {axisCount === 3 && (
        <Field label="Slab">
          <Select
            label="Slab"
            value={slabMode}
            options={slabOptions}
            onChange={(next) => view.setState({ slabMode: next })}
          />
        </Field>
      )}
      {slabMode && (
        <Field label="Thickness">
          <NumberInput
            label="Slab thickness"
            value={slabThickness}
            integer
            min={1}
            max={2 * Math.max(...space.size)}
            unit="voxels"
            onChange={(next) => view.setState({ slabThickness: next })}
          />
        </Field>
      )}
      <div className="row turns">
        <span className="muted">Turn</span>
        {(axisCount === 3 ? [0, 1, 2] : [2]).map((axis) => (
          <NumberInput
            key={axis}
            label={`Turn about ${'xyz'[axis]}`}
            value={angles[axis]}
            digits={3}
            step={0.5}
            unit={`° ${'xyz'[axis]}`}
            onChange={(degrees) => turnTo(axis, degrees)}
          />
        ))}
      </div>
    </Section>
  );
}
