import { InputError } from '../../../model/errors';
import type { ProjectionScan, ScanChoice } from '../../../model/scan';
import type { XraySetup } from '../../../xray/setup';
import { parseDecimal } from '../../text/decimal';
import { type Fields, keyOf } from '../../text/fields';
import { none, type Picked } from '../format';

export type Pixel = [width: number, height: number];
export type ConeSetup = Partial<XraySetup> & { sourceToAxis: number; sourceToDetector: number; pixel: Pixel };

export function coneSetup(file: string, sourceToAxis: number, sourceToDetector: number, pixel: Pixel): ConeSetup {
  const arePositive = [sourceToAxis, sourceToDetector, ...pixel].every(
    (length) => length > 0 && Number.isFinite(length),
  );
  if (arePositive && sourceToDetector >= sourceToAxis)
    return { beam: 'cone', sourceToAxis, sourceToDetector, pixel, values: 'counts' };
  throw new InputError(
    `${file} puts the axis ${sourceToAxis} mm and the detector ${sourceToDetector} mm from the source, with pixels of ${pixel[0]} mm. That cannot be: correct it, or export the scan again.`,
  );
}

/** The detector pixel that a voxel size implies, if it is over 2 % from the stated one. That is how a binning error shows. */
export function conflictingPixel(
  { sourceToAxis, sourceToDetector, pixel }: ConeSetup,
  voxel?: number,
): number | undefined {
  const implied = ((voxel ?? 0) * sourceToDetector) / sourceToAxis;
  return implied > 0 && Math.abs(implied / pixel[0] - 1) > 0.02 ? implied : undefined;
}

/** The setup with the pixel that the voxel size implies, for vendors whose pixel size may leave out the binning. */
export function withPixelOfVoxel(setup: ConeSetup, voxel: number | undefined, warnings: string[]): ConeSetup {
  const implied = conflictingPixel(setup, voxel);
  if (implied === undefined) return setup;
  const [width, height] = setup.pixel;
  warnings.push(
    `The pixel of ${rounded(width)} mm does not fit the stated voxel size. ${rounded(implied)} mm is used, which does.`,
  );
  return { ...setup, pixel: [implied, (implied * height) / width] };
}

export const rounded = (value: number, digits = 5): number => Number(value.toPrecision(digits));

/** Warns of each of these fields that is there and is not at its neutral value. */
export function unusedFields(fields: Fields, paths: readonly string[], advice = '', neutral = 0): string[] {
  const present = paths.filter((path) => (parseDecimal(fields.text(path) ?? '') ?? neutral) !== neutral);
  if (present.length === 0) return [];
  const values = present.map((path) => `${keyOf(path)}=${parseDecimal(fields.text(path) ?? '')}`).join(', ');
  return [`${values} ${present.length === 1 ? 'is' : 'are'} not used.${advice && ` ${advice}`}`];
}

export const unconfirmed = (convention: string, remedy: string): string =>
  `${convention} has not been confirmed on real images. ${remedy}`;

export const unconfirmedDirection = (vendor: string): string =>
  unconfirmed(
    `The direction of rotation of ${vendor} scanners`,
    'If the slice blurs toward its edge, set reverse=true. Check the handedness on a known part.',
  );

const shiftOptions = [
  { value: 'stated', label: 'As stated' },
  { value: 'reversed', label: 'Reversed' },
  { value: none, label: 'None' },
];

/** A vendor's shifts for each view, whose sign no real scan has confirmed. The operator may reverse them or leave them out. */
export function chooseShifts(
  stated: ProjectionScan['shifts'],
  what: string,
  { source }: Picked,
  warnings: string[],
): { shifts?: ProjectionScan['shifts']; shiftChoices: ScanChoice[] } {
  if (!stated?.some(([u, v]) => u !== 0 || v !== 0)) return { shiftChoices: [] };
  const value = source.choices?.shifts ?? 'stated';
  if (!shiftOptions.some((option) => option.value === value))
    throw new InputError(`shifts cannot be ${value}. It takes stated, reversed or none.`);
  const shiftChoices = [{ key: 'shifts', title: 'Shifts', value, options: shiftOptions }];
  if (value === none) return { shiftChoices };
  warnings.push(unconfirmed(`The sign of ${what}`, 'If the slice is blurred, choose shifts=reversed or shifts=none.'));
  return { shifts: value === 'stated' ? stated : stated.map(([u, v]) => [-u, -v]), shiftChoices };
}

export const refusedTrajectory = (file: string, trajectory: string): InputError =>
  new InputError(
    `${file} describes ${trajectory}. Tomodesk reconstructs circles, and helices whose pitch is stated. Use the scanner's own software.`,
  );

export const toDegreesFromRadians = (radians: number): number => (radians * 180) / Math.PI;

/** The straight line of height against angle, or nothing if the heights leave it by more than `slack`. */
export function fitHelix(angles: readonly number[], heights: readonly number[], slack: number) {
  const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [angle, height] = [mean(angles), mean(heights)];
  if (heights.every((one) => Math.abs(one - height) <= slack)) return { pitch: 0, startZ: height };
  const slope =
    mean(angles.map((one, i) => (one - angle) * (heights[i] - height))) / mean(angles.map((one) => (one - angle) ** 2));
  const startZ = height - slope * angle;
  const isStraight = heights.every((one, i) => Math.abs(one - startZ - slope * angles[i]) <= slack);
  return isStraight ? { pitch: 360 * slope, startZ } : undefined;
}

/** Angles that were stored within one turn, made to run on. */
export function unwrapped(angles: readonly number[]): number[] {
  const result: number[] = [];
  for (const angle of angles) result.push(angle + 360 * Math.round(((result.at(-1) ?? angle) - angle) / 360));
  return result;
}
