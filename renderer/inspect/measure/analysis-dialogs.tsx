import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Denoising } from '../../../src/analysis/denoise';
import { defaultMinimumVoxels } from '../../../src/analysis/measurement';
import { product } from '../../../src/analysis/vectors';
import type { Box } from '../../../src/model/volume';
import { api, receive, until } from '../../api/client';
import { showDialog } from '../../controls/dialog';
import { formatNumber } from '../../controls/format';
import { Checkbox, NumberInput, Segmented, Select } from '../../controls/inputs';
import { Field, Notice } from '../../controls/layout';
import { attempt, notify } from '../../controls/toasts';
import { outcomeOf } from '../../jobs/jobs';
import { showDatasetById } from '../../library/datasets';
import type { Inspected } from '../inspected';
import { chooseDestination } from '../share/saving';
import { FormDialog } from './form-dialog';
import { addMeasurement } from './measurements';

interface Props {
  readonly inspected: Inspected;
  readonly onClose: () => void;
}

const routes = api.inspection[':id'];

/** The 3D view's clipping box, if it leaves anything out. Whole-volume measurements keep to it. */
export function chosenBox({ view, space }: Inspected): Box | undefined {
  const { clipBox } = view.getState();
  return product(clipBox.size) < product(space.size) ? clipBox : undefined;
}

function BoxNote({ inspected }: Pick<Props, 'inspected'>) {
  const box = chosenBox(inspected);
  return (
    box && <Notice tone="info">Only inside the clipping box of the 3D view: {box.size.join(' × ')} voxels.</Notice>
  );
}

function useAutomaticThreshold({ id, source: { layer } }: Inspected): number | undefined {
  return useQuery({
    queryKey: ['phases', id, layer],
    queryFn: ({ signal }) =>
      receive(routes.phases.$get({ param: { id }, query: { layer: `${layer}` } }, until(signal))),
  }).data?.threshold;
}

function ThresholdField({
  inspected,
  value,
  onChange,
}: Pick<Props, 'inspected'> & { readonly value?: number; onChange(value?: number): void }) {
  const automatic = useAutomaticThreshold(inspected);
  const placeholder = automatic === undefined ? 'automatic' : `${formatNumber(automatic)} (automatic)`;
  return (
    <Field label="Threshold" hint="Material lies above it. The automatic one is halfway between air and material">
      <NumberInput
        label="Threshold"
        {...{ value, placeholder, onChange }}
        unit={inspected.header.valueUnit}
        onClear={() => onChange(undefined)}
      />
    </Field>
  );
}

export const askPorosity = (inspected: Inspected) =>
  showDialog((close) => <Porosity inspected={inspected} onClose={close} />);
export const askSurface = (inspected: Inspected) =>
  showDialog((close) => <Surface inspected={inspected} onClose={close} />);
export const askDenoise = (inspected: Inspected) =>
  showDialog((close) => <Denoise inspected={inspected} onClose={close} />);

function Porosity({ inspected, onClose }: Props) {
  const [threshold, setThreshold] = useState<number>();
  const [minimumVoxels, setMinimum] = useState(defaultMinimumVoxels);
  const [wholeVoxels, setWhole] = useState(false);
  const question = { kind: 'porosity', box: chosenBox(inspected), threshold, minimumVoxels, wholeVoxels } as const;
  return (
    <FormDialog
      title="Porosity"
      verb="Find pores"
      onClose={onClose}
      onSubmit={async () => void attempt(() => addMeasurement(inspected, question))}
    >
      <ThresholdField inspected={inspected} value={threshold} onChange={setThreshold} />
      <Field label="Smallest pore">
        <NumberInput label="Smallest pore" value={minimumVoxels} integer min={1} unit="voxels" onChange={setMinimum} />
      </Field>
      <Checkbox
        label="Include part-filled voxels"
        value={!wholeVoxels}
        onChange={(isIncluded) => setWhole(!isIncluded)}
      >
        Include the part-filled voxels at each pore’s rim
      </Checkbox>
      <BoxNote inspected={inspected} />
    </FormDialog>
  );
}

function Surface({ inspected, onClose }: Props) {
  const { id, name, levels, source, view } = inspected;
  const automatic = useAutomaticThreshold(inspected);
  const [typed, setThreshold] = useState(view.getState().isoValue);
  const [level, setLevel] = useState(0);
  const options = levels.slice(0, 4).map((size, index) => ({
    value: index,
    label: `${index === 0 ? 'Full' : `Binned ${2 ** index}×`}: ${size.join(' × ')}`,
  }));
  const save = async () => {
    const threshold = typed ?? automatic;
    if (threshold === undefined)
      throw new Error('The automatic threshold is not known yet. Wait a moment, or type one.');
    const to = await chooseDestination('Save the surface', name, '.stl');
    const json = { threshold, level, layer: source.layer, box: chosenBox(inspected) };
    if (to) await receive(routes.surface.$post({ param: { id }, json: { ...json, to } }));
  };
  return (
    <FormDialog title="Surface as STL" verb="Save…" onClose={onClose} onSubmit={save}>
      <ThresholdField inspected={inspected} value={typed} onChange={setThreshold} />
      <Field label="Detail" hint="Each step of binning leaves about a quarter of the triangles">
        <Select label="Detail" value={level} options={options} onChange={setLevel} />
      </Field>
      <BoxNote inspected={inspected} />
    </FormDialog>
  );
}

const filters = [
  { value: 'gaussian', label: 'Gaussian' },
  { value: 'median', label: 'Median' },
] as const;

const medianWidths = [1, 2].map((radius) => ({ value: radius, label: `${2 * radius + 1} voxels` }));

function Denoise({ inspected: { id }, onClose }: Props) {
  const [filter, setFilter] = useState<Denoising['filter']>('gaussian');
  const [sigma, setSigma] = useState(1);
  const [radius, setRadius] = useState(1);
  const start = async () => {
    const job = await receive(
      routes.denoise.$post({ param: { id }, json: filter === 'gaussian' ? { filter, sigma } : { filter, radius } }),
    );
    void outcomeOf(job).then((outcome) => {
      const resultId = outcome?.datasetId;
      if (resultId)
        notify({
          message: 'The denoised volume is in the library.',
          action: { label: 'Show it', run: () => showDatasetById(resultId) },
        });
    });
  };
  return (
    <FormDialog title="Denoise" verb="Make a new result" onClose={onClose} onSubmit={start}>
      <Field label="Filter" hint="The median keeps edges sharper, and takes longer">
        <Segmented label="Filter" value={filter} options={filters} onChange={setFilter} />
      </Field>
      {filter === 'gaussian' ? (
        <Field label="σ">
          <NumberInput label="Sigma" value={sigma} min={0.3} max={8} step={0.1} unit="voxels" onChange={setSigma} />
        </Field>
      ) : (
        <Field label="Width">
          <Segmented label="Width" value={radius} options={medianWidths} onChange={setRadius} />
        </Field>
      )}
      <p className="muted">This result stays as it is.</p>
    </FormDialog>
  );
}
