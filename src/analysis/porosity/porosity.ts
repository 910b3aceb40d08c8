import type { TaskContext } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Box, Volume } from '../../model/volume';
import { splitBox } from '../blocks';
import { histogramBetween } from '../histogram';
import {
  type Answer,
  type Curve,
  column,
  defaultMinimumVoxels,
  figure,
  type Pore,
  type QuestionOf,
  unitPower,
} from '../measurement';
import { samplePhases } from '../sample-phases';
import { clamp } from '../vectors';
import { CavityFinder } from './labelling';
import { partialVolumes } from './partial-volume';

const listedPores = 10_000;
const slabVoxels = 2 ** 24;

/** Finds the closed pores in a box, slab by slab. */
export async function measurePorosity(
  volume: Volume,
  question: QuestionOf<'porosity'> & { box: Box; layer: number },
  context: TaskContext,
): Promise<Answer> {
  const { box, layer, minimumVoxels = defaultMinimumVoxels, wholeVoxels } = question;
  const { header } = volume;
  const axes = header.grid.size.length;
  if (axes < 2) throw new InputError('Porosity needs an image or a volume, and this is a profile.');
  const found = await samplePhases(volume, box, layer);
  const phases = { ...found, threshold: question.threshold ?? found.threshold };
  const report = (share: number) => {
    context.throwIfCancelled();
    context.reportProgress(share);
  };

  const finder = new CavityFinder(box, phases.threshold, minimumVoxels);
  const area = box.size[0] * box.size[1];
  for (const slab of splitBox(box, [box.size[0], box.size[1], clamp(Math.floor(slabVoxels / area), 1, 64)])) {
    const values = await volume.read(slab, { layer });
    for (let z = 0; z < slab.size[2]; z++) {
      report((0.7 * (slab.start[2] + z - box.start[2])) / box.size[2]);
      finder.addSlice(values.subarray(z * area, (z + 1) * area));
    }
  }
  const { cavities, tooSmall, materialVoxels } = finder;
  if (materialVoxels === 0) throw new InputError(`No voxel reaches the threshold ${phases.threshold}. Lower it.`);
  const sizes = wholeVoxels
    ? cavities.map((cavity) => cavity.voxels)
    : await partialVolumes(volume, cavities, { phases, layer }, (share) => report(0.7 + 0.3 * share));

  const voxel = header.grid.spacing.reduce((size, side) => size * side);
  const pores = cavities
    .map(({ centre, voxels }, index) => poreOf(centre, voxels, sizes[index] * voxel, axes))
    .sort((a, b) => b.volume - a.volume);
  const poreVolume = pores.reduce((sum, pore) => sum + pore.volume, 0);
  const partVolume = voxel * cavities.reduce((sum, cavity) => sum + cavity.voxels, materialVoxels + tooSmall.voxels);
  const [size, sizeUnit] = [axes === 3 ? 'volume' : 'area', unitPower(header.lengthUnit, axes)];
  const warnings = [
    !found.distinct && 'The histogram shows no separate peak for air, so its value was assumed. Check the threshold.',
    tooSmall.count > 0 && `${tooSmall.count} cavities of fewer than ${minimumVoxels} voxels were left out.`,
    pores.length > listedPores && `The table lists the largest ${listedPores} pores; the figures cover all.`,
  ];
  return {
    figures: [
      figure('porosity', 'Closed porosity', (100 * poreVolume) / partVolume, '%'),
      figure('count', 'Pores', pores.length),
      figure('poreVolume', `Pore ${size}`, poreVolume, sizeUnit),
      figure('partVolume', `Part ${size}, with pores`, partVolume, sizeUnit),
      figure('largestDiameter', 'Largest diameter', pores[0]?.diameter, header.lengthUnit),
      figure('threshold', 'Threshold', phases.threshold, header.valueUnit),
    ],
    curve: pores.length > 0 ? sizeHistogram(pores, header.lengthUnit) : undefined,
    pores: pores.slice(0, listedPores),
    method:
      'Voxels below the threshold, joined by their faces, that do not reach the outside. ' +
      (wholeVoxels ? 'Sizes count whole voxels. ' : 'Sizes include the part-filled voxels at the rim. ') +
      `A diameter is that of the ${axes === 3 ? 'sphere' : 'disc'} of equal ${size}.`,
    warnings: warnings.filter((warning) => typeof warning === 'string'),
  };
}

function poreOf(centre: Pore['centre'], voxels: number, volume: number, axes: number): Pore {
  const diameter = axes === 3 ? Math.cbrt((6 * volume) / Math.PI) : Math.sqrt((4 * volume) / Math.PI);
  return { centre, voxels, volume, diameter };
}

function sizeHistogram(largestFirst: readonly Pore[], lengthUnit: string): Curve {
  const bins = clamp(Math.ceil(2 * Math.sqrt(largestFirst.length)), 10, 40);
  // The last bin stays empty, so that the plot shows where the sizes end.
  const width = (1.001 * largestFirst[0].diameter) / (bins - 1);
  const diameters = Float32Array.from(largestFirst, (pore) => pore.diameter);
  const { counts } = histogramBetween(diameters, 0, width * bins, bins);
  const middles = Array.from(counts, (_, bin) => (bin + 0.5) * width);
  return { style: 'bars', columns: [column('Diameter', lengthUnit, middles), column('Pores', '', counts)] };
}
