import { InputError } from '../model/errors';
import { spacingOf, type Triple } from '../model/grid';
import type { Box, VolumeHeader } from '../model/volume';
import { type Block, endOf, readBlock, type Voxels } from './blocks';
import { fallBelow } from './crossing';
import { type Circle, findCircle } from './cylinder';
import { median } from './histogram';
import { type Answer, column, figure } from './measurement';
import { clamp } from './vectors';

const binsPerVoxel = 4;
const slicesEachWay = 8;
const frequencySteps = 400;
/** The furthest from the edge, in voxels, that values are gathered. */
const longestReach = 48;

/** Sums of the voxels at each distance from the edge. The middle bin lies on it. */
interface RadialBins {
  readonly width: number;
  readonly counts: Float64Array;
  readonly values: Float64Array;
  readonly distances: Float64Array;
}

/**
 * The modulation transfer function, from the outer edge of a uniform cylinder along z, after ASTM E1695.
 *
 * Each slice gets its own circle, so a slight tilt does not blur the edge. Any roughness of the cylinder does.
 */
export async function measureMtf(
  voxels: Voxels,
  { grid, lengthUnit }: VolumeHeader,
  { box, slice, layer }: { box: Box; slice?: number; layer: number },
): Promise<Answer> {
  const spacing = spacingOf(grid);
  const voxel = Math.max(spacing[0], spacing[1]);
  const middle = slice ?? box.start[2] + (box.size[2] >> 1);
  const bins = emptyBins(Math.min(spacing[0], spacing[1]) / binsPerVoxel, longestReach * voxel);
  const fits: { circle: Circle; roughness: number }[] = [];
  const end = Math.min(endOf(box)[2], middle + slicesEachWay + 1);
  for (let z = Math.max(box.start[2], middle - slicesEachWay); z < end; z++) {
    const sliceBox: Box = { start: [box.start[0], box.start[1], z], size: [box.size[0], box.size[1], 1] };
    const block = await readBlock(voxels, sliceBox, { layer });
    const fit = findCircle(block, spacing);
    if (!fit || fit.roughness > Math.max(voxel / 2, fit.circle.radius / 100) || fit.circle.radius < 4 * voxel) continue;
    fits.push(fit);
    gather(bins, block, fit.circle, spacing);
  }
  if (fits.length === 0) {
    throw new InputError(
      `No round edge was found near slice ${middle}. MTF needs a bright cylinder along z with air around it. ` +
        'Choose another slice, or a box that holds the cylinder alone.',
    );
  }
  const radius = median(fits.map((fit) => fit.circle.radius));
  const frequencies = Array.from({ length: frequencySteps + 1 }, (_, i) => i / (frequencySteps * voxel));
  const transfer = transferOf(lineSpread(edgeSpread(bins), bins.width, radius, voxel), bins.width, frequencies);
  const [mtf50, mtf10] = [0.5, 0.1].map((level) => frequencies[1] * (fallBelow(transfer, level) ?? Number.NaN));
  const unit = `lp/${lengthUnit}`;
  const warnings = [];
  if (!(mtf10 <= 0.5 / voxel)) warnings.push('The MTF is above 10% at the Nyquist frequency: the voxels limit detail.');
  if (Math.max(...transfer) > 1.1) {
    warnings.push('The rim is brighter than the inside (cupping, a wall or phase contrast), which raises the MTF.');
  }
  if (median(fits.map((fit) => fit.roughness)) > 0.25 * voxel) {
    warnings.push('The edge is rough, noisy or not quite round, which lowers the MTF.');
  }
  return {
    figures: [
      figure('mtf50', 'MTF 50%', mtf50, unit),
      figure('mtf10', 'MTF 10%', mtf10, unit),
      figure('nyquist', 'Nyquist frequency', 0.5 / voxel, unit),
      figure('diameter', 'Cylinder diameter', 2 * radius, lengthUnit),
      figure('slices', 'Slices used', fits.length),
    ],
    curve: {
      style: 'lines',
      marks: [mtf50, mtf10].filter(Number.isFinite),
      columns: [column('Frequency', unit, frequencies), column('MTF', '', transfer)],
    },
    method: `From the outer edge of the cylinder around slice ${middle}, binned by radius (after ASTM E1695).`,
    warnings,
  };
}

function emptyBins(width: number, reach: number): RadialBins {
  const zeros = () => new Float64Array(2 * Math.ceil(reach / width) + 1);
  return { width, counts: zeros(), values: zeros(), distances: zeros() };
}

function gather(bins: RadialBins, { size, values }: Block, circle: Circle, spacing: Triple): void {
  const middle = bins.counts.length >> 1;
  for (let y = 0, i = 0; y < size[1]; y++) {
    for (let x = 0; x < size[0]; x++, i++) {
      const radius = Math.sqrt((x * spacing[0] - circle.x) ** 2 + (y * spacing[1] - circle.y) ** 2);
      const place = middle + (radius - circle.radius) / bins.width;
      const bin = Math.round(place);
      if (bin < 0 || bin >= bins.counts.length || !Number.isFinite(values[i])) continue;
      bins.counts[bin]++;
      bins.values[bin] += values[i];
      bins.distances[bin] += place;
    }
  }
}

/** The mean value at each bin's centre. Voxels fall unevenly in a bin, so each mean stands at its mean distance. */
function edgeSpread({ counts, values, distances }: RadialBins): number[] {
  const known = [...counts.keys()]
    .filter((bin) => counts[bin] > 0)
    .map((bin) => ({ place: distances[bin] / counts[bin], value: values[bin] / counts[bin] }));
  let next = 1;
  return Array.from(counts, (_, bin) => {
    while (next < known.length - 1 && known[next].place < bin) next++;
    const [before, after] = [known[next - 1], known[next]];
    return (
      before.value + (after.value - before.value) * clamp((bin - before.place) / (after.place - before.place), 0, 1)
    );
  });
}

/** The edge's slope, faded out at four edge widths, beyond which there is only noise and cupping. */
function lineSpread(edge: number[], binWidth: number, radius: number, voxel: number): number[] {
  const middle = edge.length >> 1;
  const furthest = Math.min(middle - 1, Math.floor((0.9 * radius) / binWidth));
  let reach = Math.min(furthest, Math.round((6 * voxel) / binWidth));
  for (let round = 0; round < 4; round++) {
    const [inside, outside] = [edge[middle - reach], edge[middle + reach]];
    const shares = edge.map((value) => (value - outside) / (inside - outside));
    const outer = fallBelow(shares, 0.1, middle) ?? middle + reach;
    const inner =
      fallBelow(
        shares.map((share) => 1 - share),
        0.1,
        middle,
        -1,
      ) ?? middle - reach;
    reach = Math.min(furthest, Math.round(Math.max(4 * (outer - inner), (6 * voxel) / binWidth)));
  }
  return Array.from({ length: 2 * reach }, (_, i) => {
    const fade = clamp(2 * (1 - Math.abs(i + 0.5 - reach) / reach), 0, 1);
    return (edge[middle - reach + i] - edge[middle - reach + i + 1]) * Math.sin((fade * Math.PI) / 2) ** 2;
  });
}

function transferOf(spread: number[], binWidth: number, frequencies: number[]): number[] {
  const magnitudes = frequencies.map((frequency) => {
    const turn = 2 * Math.PI * frequency * binWidth;
    const real = spread.reduce((sum, value, i) => sum + value * Math.cos(turn * i), 0);
    const imaginary = spread.reduce((sum, value, i) => sum + value * Math.sin(turn * i), 0);
    // Binning and differencing each blur by one bin.
    const ownBlur = turn === 0 ? 1 : (Math.sin(turn / 2) / (turn / 2)) ** 2;
    return Math.hypot(real, imaginary) / ownBlur;
  });
  return magnitudes.map((magnitude) => magnitude / magnitudes[0]);
}
