import { clamp } from '../../math/scalar';
import { dot } from '../../math/vectors';
import { type Grid, positionAt } from '../../model/grid';
import {
  type Analysis,
  axisOf,
  type CurvesView,
  countingAxis,
  dialAt,
  type Focus,
  type ImageView,
  mapOn,
} from '../raw-data';
import { type Fit, metalAsLiquid } from './fit';
import type { BeamSetup } from './setup';
import type { PipeSystem } from './system';

interface Solved {
  readonly fits: readonly Fit[];
  readonly system: PipeSystem;
  readonly setup: BeamSetup;
}

type Named = Readonly<Record<string, Float32Array>>;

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
  const images: Named =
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
  const { picking, profiles } = profilesThrough(images, system.grid, focus);
  const map = (title: string, values: Float32Array, top = 1): ImageView => ({
    ...mapOn(system.grid, 'mm'),
    title,
    unit: '',
    values,
    window: [0, top],
  });
  const history: CurvesView = {
    ...{ kind: 'curves', title: 'Gas in the bore', unit: '%', marks: [frame * setup.frameInterval] },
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
  const { picking, profiles } = profilesThrough({ Density: values }, system.grid, focus);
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

/** The row and the column through the picked point, and the cross that marks them. */
function profilesThrough(images: Named, grid: Grid, { point }: Focus) {
  const [columns, rows] = grid.size;
  const [column, row] = [0, 1].map((axis) =>
    clamp(
      Math.round(((point ?? grid.centre)[axis] - positionAt(grid, axis, 0)) / grid.spacing[axis]),
      0,
      grid.size[axis] - 1,
    ),
  );
  const at = (x: number, y: number) => [positionAt(grid, 0, x), positionAt(grid, 1, y)] as const;
  const lines = [
    [at(0, row), at(columns - 1, row)],
    [at(column, 0), at(column, rows - 1)],
  ];
  const pixelAlong = [(x: number) => row * columns + x, (y: number) => y * columns + column];
  const profiles = pixelAlong.map(
    (pixelAt, axis): CurvesView => ({
      ...{ kind: 'curves', title: `Profile along ${'xy'[axis]}`, unit: '', x: axisOf(grid, axis, 'mm') },
      series: Object.entries(images).map(([label, image]) => ({
        label,
        values: Float32Array.from({ length: grid.size[axis] }, (_, i) => image[pixelAt(i)]),
      })),
    }),
  );
  return {
    profiles,
    picking: { picksPoint: true, hint: 'Click for profiles', overlays: [{ kind: 'lines', lines }] } as const,
  };
}

function costCurve({ costs }: Fit): CurvesView {
  const least = costs.reduce((lowest, cost) => Math.min(lowest, cost));
  return {
    ...{
      kind: 'curves',
      title: 'Cost above its least',
      hint: 'It need not fall at every step',
      unit: '',
      logarithmic: 'y',
    },
    x: countingAxis('Iteration', costs.length),
    series: [{ label: 'Cost', values: Float32Array.from(costs, (cost) => cost - least || Number.NaN) }],
  };
}
