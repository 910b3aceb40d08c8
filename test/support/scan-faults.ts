import { seededRandom } from '../../src/math/random';
import { project } from './blobs';

export const openBeam = 20_000;

/**
 * The images of a scan as counts, with a patterned gain and a dark level.
 * `spoil(transmission, { view, row, column })` adds a fault that the flats do not have.
 */
export function countsOf(scan, { spoil = (transmission) => transmission, noise = 0 } = {}) {
  const { rows, columns } = scan;
  const random = seededRandom(11);
  const gain = Float32Array.from({ length: rows * columns }, () => openBeam * (0.9 + 0.2 * random.uniform()));
  const darks = gain.map(() => 100 + 20 * random.uniform());
  const projections = project(scan).map((integral, i) => {
    const pixel = i % gain.length;
    const place = { view: Math.floor(i / gain.length), row: Math.floor(pixel / columns), column: i % columns };
    const transmission = spoil(Math.exp(-integral), place);
    return darks[pixel] + gain[pixel] * (transmission + noise * Math.sqrt(Math.abs(transmission)) * random.normal());
  });
  return { projections, darks, flats: gain.map((value, pixel) => value + darks[pixel]) };
}
