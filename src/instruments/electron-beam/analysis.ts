import { clamp } from '../../math/scalar';
import { dot } from '../../math/vectors';
import { type Analysis, type CurvesView, countingAxis, dialAt, type Focus, type ImageView, mapOn } from '../raw-data';
import { type NamedImages, profilesThrough } from '../shared/line-profiles';
import { type Fit, metalAsLiquid } from './fit';
import type { BeamSetup } from './setup';
import type { PipeSystem } from './system';

const units = { length: 'mm', value: '' };

interface Solved {
  readonly fits: readonly Fit[];
  readonly system: PipeSystem;
  readonly setup: BeamSetup;
}

/** The gas is what the other two leave of the bore. */
function phasesOf({ images }: Fit, { bore, wall }: PipeSystem) {
  const [metal, liquid] = [images.subarray(0, bore.length), images.subarray(bore.length)];
  const gas = metal.map((share, pixel) => clamp(bore[pixel] + wall[pixel] - share - liquid[pixel], 0, bore[pixel]));
  return { Metal: metal, Liquid: liquid, Gas: gas };
}

/** In per cent of the bore. */
function gasShareOf(fit: Fit, system: PipeSystem): number {
  const ones = system.bore.map(() => 1);
  return (100 * dot(phasesOf(fit, system).Gas, ones)) / dot(system.bore, ones);
}

export async function analyseFractions(
  { fits, system, setup }: Solved,
  focus: Focus,
  baselineOf: (frame: number) => Promise<Fit>,
): Promise<Analysis> {
  const frame = Math.min(focus.frame, fits.length - 1);
  const phases = phasesOf(fits[frame], system);
  const dial = dialAt(focus, {
    id: 'shown',
    title: 'Show',
    count: 2,
    labels: ['The three phases', 'Beside the baseline'],
  });
  const shares = Float32Array.from(fits, (fit) => gasShareOf(fit, system));
  const images: NamedImages =
    dial.position === 0
      ? phases
      : {
          [`${metalAsLiquid} × metal + liquid`]: phases.Liquid.map(
            (liquid, pixel) => metalAsLiquid * phases.Metal[pixel] + liquid,
          ),
          'simple-poisson': phasesOf(await baselineOf(frame), system).Liquid,
        };
  const tints = (['blue', 'amber'] as const).map((tone, index) => {
    const label = (['Liquid', 'Metal'] as const)[index];
    return { label, tone, values: phases[label], full: 1 };
  });
  const { picking, profiles } = profilesThrough(images, system.grid, focus.point, units);
  const map = (title: string, values: Float32Array, top = 1): ImageView => ({
    ...mapOn(system.grid, 'mm'),
    title,
    unit: '',
    values,
    window: [0, top],
  });
  const history: CurvesView = {
    kind: 'curves',
    title: 'Gas in the bore',
    unit: '%',
    marks: [frame * setup.frameInterval],
    x: { title: 'Time', unit: 'ms', first: 0, step: setup.frameInterval, count: fits.length },
    series: [{ label: 'Gas', style: 'dotted-line', values: shares }],
  };
  return {
    figures: [{ title: 'Gas in the bore', value: shares[frame], unit: '%' }],
    views: [
      { ...map('All phases, with gas in white', phases.Gas), tints, ...picking },
      ...(fits.length > 1 ? [history] : []),
      ...Object.entries(images).map(([title, values]) => map(title, values, dial.position === 0 ? 1 : 2)),
      ...profiles,
      costCurve(fits[frame]),
    ],
    dials: [dial],
  };
}

export function analyseDensity({ fits, system }: Solved, focus: Focus): Analysis {
  const fit = fits[Math.min(focus.frame, fits.length - 1)];
  const values = phasesOf(fit, system).Liquid;
  const { picking, profiles } = profilesThrough({ Density: values }, system.grid, focus.point, units);
  const image: ImageView = {
    ...mapOn(system.grid, 'mm'),
    ...picking,
    title: 'Up to twice the liquid',
    unit: '',
    values,
    window: [0, 2],
  };
  return { figures: [], views: [image, ...profiles, costCurve(fit)] };
}

function costCurve({ costs }: Fit): CurvesView {
  const least = costs.reduce((lowest, cost) => Math.min(lowest, cost));
  return {
    kind: 'curves',
    title: 'Cost above its least',
    hint: 'It need not fall at every step',
    unit: '',
    logarithmic: 'y',
    x: countingAxis('Iteration', costs.length),
    series: [{ label: 'Cost', values: Float32Array.from(costs, (cost) => cost - least || Number.NaN) }],
  };
}
