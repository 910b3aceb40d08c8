import type { Work } from '../../compute/resources';
import type { Matrix } from '../../math/dense/matrix';
import { bilinear } from '../../math/interpolation';
import { mean } from '../../math/summaries';
import { InputError } from '../../model/errors';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { detectorAngle, type Hull, hullOf } from './hull';
import type { DiscSetup } from './setup';

const rules = {
  radiance: {
    axes: ['detector', 'direction'],
    holds: 'the radiance at each detector, for directions evenly round the circle',
  },
  absorption: { axes: ['side', 'side'], holds: 'μa on the square round the disc, in 1/mm' },
  scattering: { axes: ['side', 'side'], holds: 'μs on the square round the disc, in 1/mm' },
} as const;

/** Samples of the square round the unit disc, as [y][x], with the outer ones on its edges. */
export interface SquareMap {
  readonly side: number;
  readonly values: Float64Array | Float32Array;
}

export const readMap = ({ side, values }: SquareMap, x: number, y: number): number =>
  bilinear(values, side, side, ((x + 1) * (side - 1)) / 2, ((y + 1) * (side - 1)) / 2);

export interface DiscData {
  readonly hull: Hull;
  /** As [detector][direction], in the scan's unit. Where the light would travel inward it is 0. */
  readonly radiance: Matrix;
  /** For each radius of the disc, not for each mm. */
  readonly absorption: SquareMap;
  readonly scattering: SquareMap;
  readonly warnings: readonly string[];
}

const leastCount = 16;
const mostDirections = 1440;

export async function readDiscData({ scan, setup }: Problem<DiscSetup>, work: Work): Promise<DiscData> {
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const { path } = scan.source;
  const { detector: rows, direction: columns, side } = lengths;
  if (Math.min(rows, columns) < leastCount || columns > mostDirections)
    throw new InputError(
      `data.radiance of ${path} has ${rows} detectors and ${columns} directions. It needs at least ${leastCount} of each, and at most ${mostDirections} directions.`,
    );
  const [absorption, scattering] = (['absorption', 'scattering'] as const).map((name) => {
    if (values[name].some((value) => value < 0))
      throw new InputError(`data.${name} of ${path} has negative values. Replace them by 0.`);
    return { side, values: values[name].map((value) => value * setup.radius) };
  });
  const hull = hullOf(setup.arc);
  const radiance = outgoing(path, hull, { rows, columns, values: values.radiance });
  return {
    hull,
    radiance,
    absorption,
    scattering,
    warnings: [...warnings, ...depthWarnings(path, absorption, scattering)],
  };
}

/** Dark counts may fill the inward directions, but not with this share of the outward light. */
const toleratedInflow = 0.35;

function outgoing(path: string, hull: Hull, radiance: Matrix): Matrix {
  const { rows, columns } = radiance;
  const facing = (at: number) =>
    Math.cos((2 * Math.PI * (at % columns)) / columns - detectorAngle(hull, rows, Math.floor(at / columns)));
  const values = radiance.values.map((value, at) => (facing(at) > 0 ? value : 0));
  const outflow = mean(values);
  if (mean(radiance.values) - outflow > toleratedInflow * Math.abs(outflow)) {
    throw new InputError(
      `Much of the light in data.radiance of ${path} travels into the disc. Check setup.arc, and that the array is [detector][direction], with the directions of travel counted from the x axis.`,
    );
  }
  return { rows, columns, values };
}

/** In mean free paths along a radius. */
export const deepestTried = 5;
const hopelessDepth = 30;

function depthWarnings(path: string, absorption: SquareMap, scattering: SquareMap): string[] {
  const places = Array.from({ length: 41 }, (_, index) => index / 20 - 1);
  const inDisc = places.flatMap((x) =>
    places.filter((y) => x * x + y * y < 1).map((y) => readMap(absorption, x, y) + readMap(scattering, x, y)),
  );
  const depth = mean(inDisc);
  const found = `The radius is ${depth.toPrecision(3)} mean free paths long`;
  if (depth > hopelessDepth)
    throw new InputError(
      `${found}, too many for this method. Check that data.absorption and data.scattering of ${path} are in 1/mm.`,
    );
  return depth > deepestTried
    ? [`${found}. Noise grows exponentially with that, and the method is tried only up to ${deepestTried}.`]
    : [];
}
