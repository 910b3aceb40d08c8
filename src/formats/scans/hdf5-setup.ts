import type { XraySetup } from '../../xray/setup';
import type { DataSet, Hdf5File } from '../hdf5/hdf5-file';

type Units = readonly (readonly [RegExp, number])[];

const toMillimetres: Units = [
  [/^(m|met(er|re)s?)$/i, 1e3],
  [/^cm$/i, 10],
  [/^(mm|millimet(er|re)s?)$/i, 1],
  [/^([uµμ]m|microns?|micromet(er|re)s?)$/i, 1e-3],
  [/^nm$/i, 1e-6],
];
const toKiloelectronvolts: Units = [
  [/^kev$/i, 1],
  [/^ev$/i, 1e-3],
];

/** The pixel size, energy and distance under the names of NXtomo and DXchange. A number without a unit is not used. */
export function hdf5Setup(file: Hdf5File, dataSets: readonly DataSet[], warnings: string[]): Partial<XraySetup> {
  const find = (name: RegExp) =>
    dataSets.find(({ path, shape }) => name.test(path) && shape.length < 2 && shape[0] !== 0);
  const read = (name: RegExp, units: Units): number | undefined => {
    const path = find(name)?.path;
    if (path === undefined) return undefined;
    const [value] = file.numbers(path);
    if (!(value > 0 && Number.isFinite(value))) return undefined;
    const factor = units.find(([unit]) => unit.test(file.attribute(path, 'units').trim()))?.[1];
    if (factor === undefined) warnings.push(`${path}=${value} is not used, because it has no known unit.`);
    return factor === undefined ? undefined : value * factor;
  };
  const pixelAlong = (axis: string) =>
    read(
      new RegExp(`/(${axis}_actual_pixel_size|actual_pixel_size(_${axis})?|objective/resolution)$`),
      toMillimetres,
    ) ?? read(new RegExp(`/(${axis}_pixel_size|pixel_size(_${axis})?)$`), toMillimetres);
  const width = pixelAlong('x');
  const energy = read(/\/(incident_energy|(monochromator|beam)\/energy)$/, toKiloelectronvolts);
  const axisToDetector = read(/\/detector\/distance$/, toMillimetres);
  const axis = find(/\/[xy]_rotation_axis_pixel_position$/);
  if (axis) warnings.push(`${axis.path} is not used: the axis is found from the images.`);
  const source = find(/\/source\/distance$/);
  if (source) warnings.push(`${source.path} is not used: the beam is taken as parallel.`);
  return {
    beam: 'parallel',
    ...(width !== undefined && { pixel: [width, pixelAlong('y') ?? width] }),
    ...(energy !== undefined && { energy }),
    ...(axisToDetector !== undefined && { axisToDetector }),
  };
}
