import { useState } from 'react';
import { product } from '../../../src/analysis/vectors';
import { formatBytes } from '../../../src/model/bytes';
import { type Bits, binnedLength, exportFormat, type FormatId, formatIds } from '../../../src/model/export';
import { layerCount } from '../../../src/model/volume';
import { api, receive } from '../../api/client';
import { choosePath } from '../../controls/choose-path';
import { showDialog } from '../../controls/dialog';
import { NumberInput, Segmented, Select } from '../../controls/inputs';
import { Field, Notice } from '../../controls/layout';
import type { Inspected } from '../inspected';
import { chosenBox } from '../measure/analysis-dialogs';
import { FormDialog } from '../measure/form-dialog';
import { chooseDestination, suggestedName } from './saving';

type ValueRange = readonly [number, number];

const formats = formatIds.map((id) => {
  const { name, endings } = exportFormat(id);
  return { value: id, label: endings.length > 0 ? `${name} (${endings[0]})` : name };
});
const binnings = [1, 2, 3, 4, 8].map((bin) => ({ value: bin, label: bin === 1 ? 'None' : `${bin}×` }));
const depths = [
  { value: 32, label: '32-bit float' },
  { value: 16, label: '16-bit' },
  { value: 8, label: '8-bit' },
] as const;
const rangeKinds = [
  { value: false, label: 'All values' },
  { value: true, label: 'Window' },
];

/** The next export most likely goes to the same program. */
let last: { format: FormatId; bits: Bits } = { format: 'tiff', bits: 32 };

export const askExport = (inspected: Inspected) =>
  showDialog((close) => <ExportDialog inspected={inspected} onClose={close} />);

function ExportDialog({ inspected, onClose }: { readonly inspected: Inspected; readonly onClose: () => void }) {
  const { id, name, header, space, source } = inspected;
  const box = chosenBox(inspected);
  const [format, setFormat] = useState(last.format);
  const [wantedBits, setBits] = useState(last.bits);
  const [bin, setBin] = useState(1);
  const [isCropped, setCropped] = useState(box !== undefined);
  const [range, setRange] = useState<ValueRange>();

  const { bits: possible, hasLayers } = exportFormat(format);
  const bits = possible.includes(wantedBits) ? wantedBits : possible[0];
  const crop = isCropped ? box : undefined;
  const layer = hasLayers || layerCount(header) === 1 ? undefined : source.layer;
  const [x, y, z] = (crop?.size ?? space.size).map((length) => binnedLength(length, bin));
  const bytes = (product([x, y, z]) * (layer === undefined ? layerCount(header) : 1) * bits) / 8;

  const regions = [
    { value: false, label: 'Whole' },
    { value: true, label: 'Clipping box', disabled: !box },
  ];

  const start = async () => {
    last = { format, bits: wantedBits };
    const to = await chooseTarget(name, format);
    const conversion = { crop, bin, bits, layer, range: bits < 32 ? range : undefined };
    if (to) await receive(api.exports[':id'].$post({ param: { id }, json: { to: { ...to, format }, conversion } }));
  };
  return (
    <FormDialog title="Export the volume" verb="Export…" onClose={onClose} onSubmit={start}>
      <Field label="Format">
        <Select label="Format" value={format} options={formats} onChange={setFormat} />
      </Field>
      <Field label="Values">
        <Select<Bits>
          label="Values"
          value={bits}
          options={depths.filter(({ value }) => possible.includes(value))}
          onChange={setBits}
        />
      </Field>
      {bits < 32 && <RangeFields inspected={inspected} range={range} onChange={setRange} />}
      <Field label="Binning" hint="Each voxel becomes the mean of so many along each axis">
        <Segmented label="Binning" value={bin} options={binnings} onChange={setBin} />
      </Field>
      <Field label="Region" hint="Set the clipping box on the 3D tab to crop">
        <Segmented label="Region" value={isCropped} options={regions} onChange={setCropped} />
      </Field>
      {layer !== undefined && <Notice tone="info">This format takes only the channel and frame that are shown.</Notice>}
      <p className="muted">
        {[x, y, z].slice(0, inspected.axisCount).join(' × ')} voxels, about {formatBytes(bytes)}.
      </p>
    </FormDialog>
  );
}

interface RangeProps {
  readonly inspected: Inspected;
  readonly range?: ValueRange;
  onChange(range?: ValueRange): void;
}

function RangeFields({ inspected: { window, header }, range, onChange }: RangeProps) {
  const unit = header.valueUnit;
  return (
    <>
      <Field
        label="Range"
        hint="One range for the whole volume, recorded in the export. Values beyond a window are clipped"
      >
        <Segmented
          label="Range"
          value={range !== undefined}
          options={rangeKinds}
          onChange={(isWindow) => onChange(isWindow ? window : undefined)}
        />
      </Field>
      {range && (
        <>
          <Field label="Black">
            <NumberInput label="Black" value={range[0]} unit={unit} onChange={(low) => onChange([low, range[1]])} />
          </Field>
          <Field label="White">
            <NumberInput label="White" value={range[1]} unit={unit} onChange={(high) => onChange([range[0], high])} />
          </Field>
        </>
      )}
    </>
  );
}

/** A folder of slices gets a new name, as a file does. */
async function chooseTarget(name: string, format: FormatId) {
  const { endings } = exportFormat(format);
  const stem = `${name.replace(/\.(nii\.gz|[a-z][a-z\d]{1,3})$/i, '')} export`;
  if (endings.length > 0) return chooseDestination('Export the volume', stem, ...endings);
  const path = await choosePath({ kind: 'save', title: 'Name a new folder for the slices', name: suggestedName(stem) });
  return path === undefined ? undefined : { path, replace: false };
}
