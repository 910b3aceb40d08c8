import { Slider as Range } from 'radix-ui';
import { boxBetween, endOf } from '../../../src/analysis/blocks';
import type { Histogram } from '../../../src/analysis/histogram';
import { perAxis } from '../../../src/analysis/vectors';
import { wholeBox } from '../../../src/model/volume';
import { Button } from '../../controls/button';
import { Checkbox, NumberInput, type Option, Segmented, Select } from '../../controls/inputs';
import { Field, Section } from '../../controls/layout';
import { axisColours, sliceNames } from '../../viewers/volume/plane';
import { renderModes } from '../../viewers/volume/raycast/scene';
import { presetNames } from '../../viewers/volume/raycast/transfer-function';
import { useInspected, useView } from '../inspected';
import type { ViewState } from '../view-state';
import { HistogramChart } from './histogram-chart';
import { TransferEditor } from './transfer-editor';
import { useRendering } from './use-rendering';
import { WindowEditor } from './window-editor';

const named = <Name extends string>(names: readonly Name[]) => names.map((name) => ({ value: name, label: name }));

const cutOptions: Option<ViewState['cut']>[] = [
  { value: undefined, label: 'None' },
  ...sliceNames.map((name) => ({ value: name, label: `At the ${name} slice` })),
  { value: 'Corner', label: 'Corner, at all three' },
];

export function RenderingPanel() {
  const { view, histogram } = useInspected();
  const { renderMode, preset, transfer } = useView('renderMode', 'preset', 'transfer');
  const rendering = useRendering();
  return (
    <>
      <Section title="Rendering">
        <Segmented
          label="Rendering"
          value={renderMode}
          options={named(renderModes)}
          onChange={(next) => view.setState({ renderMode: next })}
        />
        {renderMode === 'Maximum' && rendering && (
          <WindowEditor window={rendering.peakWindow} onChange={(peakWindow) => view.setState({ peakWindow })} />
        )}
        {renderMode === 'Surface' && histogram && rendering && (
          <IsoEditor histogram={histogram} value={rendering.isoValue} />
        )}
        {renderMode === 'Shaded' && histogram && rendering && (
          <>
            <Field label="Preset">
              <Select
                label="Preset"
                value={transfer ? undefined : preset}
                options={named(presetNames)}
                onChange={(next) => view.setState({ preset: next, transfer: undefined })}
              />
            </Field>
            <TransferEditor
              histogram={histogram}
              points={rendering.transfer}
              onChange={(next) => view.setState({ transfer: next })}
            />
          </>
        )}
      </Section>
      <ClippingSection />
    </>
  );
}

function IsoEditor({ histogram, value }: { readonly histogram: Histogram; readonly value: number }) {
  const { view, header } = useInspected();
  const change = (isoValue?: number) => view.setState({ isoValue });
  return (
    <>
      <HistogramChart label="Histogram" histogram={histogram} height={96}>
        {(chart) => (
          <g
            className="window-handle"
            onPointerDown={(press) => {
              change(chart.at(press)[0]);
              chart.drag(press, change);
            }}
          >
            <rect width={chart.width} height={chart.height} fill="transparent" stroke="none" />
            <path d={`M${chart.xOf(value)} 0V${chart.height}`} />
            <rect x={chart.xOf(value) - 3} y={chart.yOf(0.5) - 8} width={6} height={16} rx={3} />
          </g>
        )}
      </HistogramChart>
      <Field label="Surface at" hint="Empty the box for the automatic value">
        <NumberInput
          label="Surface value"
          value={value}
          digits={4}
          unit={header.valueUnit}
          onChange={change}
          onClear={() => change()}
        />
      </Field>
    </>
  );
}

function ClippingSection() {
  const { view, header, space } = useInspected();
  const { clipBox, cut, showsPlanes } = useView('clipBox', 'cut', 'showsPlanes');
  const end = endOf(clipBox);
  const clip = (axis: number, [first, last]: number[]) =>
    view.setState({
      clipBox: boxBetween(
        perAxis((index) => (index === axis ? first : clipBox.start[index])),
        perAxis((index) => (index === axis ? last : end[index])),
      ),
    });
  const reset = (
    <Button variant="quiet" onClick={() => view.setState({ clipBox: wholeBox(header.grid), cut: undefined })}>
      Reset
    </Button>
  );
  return (
    <Section title="Clipping" aside={reset}>
      {['X', 'Y', 'Z'].map((name, axis) => (
        <div key={name} className="row clip-range">
          <strong style={{ color: axisColours[axis] }}>{name}</strong>
          <Range.Root
            max={space.size[axis]}
            minStepsBetweenThumbs={1}
            value={[clipBox.start[axis], end[axis]]}
            onValueChange={(limits) => clip(axis, limits)}
          >
            <Range.Track>
              <Range.Range />
            </Range.Track>
            <Range.Thumb aria-label={`Start of the box along ${name}`} />
            <Range.Thumb aria-label={`End of the box along ${name}`} />
          </Range.Root>
          <span className="muted">
            {clipBox.start[axis]}:{end[axis]}
          </span>
        </div>
      ))}
      <Field label="Cut" hint="Takes away the side that faces you. It follows the slices, also when they are turned">
        <Select label="Cut" value={cut} options={cutOptions} onChange={(next) => view.setState({ cut: next })} />
      </Field>
      <Checkbox label="Slice planes" value={showsPlanes} onChange={(next) => view.setState({ showsPlanes: next })}>
        Show the slice planes
      </Checkbox>
    </Section>
  );
}
