import type { Work } from '../../compute/resources';
import { median, quantile } from '../../math/summaries';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { Scan } from '../../model/scan';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { channelAxes, frameIn } from '../shared/frame-runs';
import { completeGrid, pointsIn } from '../shared/plane-grid';
import { type Beam, coveredSquare, lengthOf } from './beams';
import type { LaserSetup } from './setup';

export interface BeamData {
  readonly grid: Grid;
  readonly beams: readonly Beam[];
  /** For each frame, the mole fraction integrated along each beam, in m. That of a dead beam is not finite. */
  readonly frames: readonly Float64Array[];
  /** Whether the readings have an axis of frames, as the result then has. */
  readonly isRun: boolean;
  readonly warnings: readonly string[];
}

const beamRule = {
  axes: ['beam', 2, 2],
  holds: 'x and y of each beam’s source and then of its detector, in m',
} as const;
const mostPixels = 200 ** 2;

export async function readBeamData({ scan, setup, grid }: Problem<LaserSetup>, work: Work): Promise<BeamData> {
  const { ends, integrals, warnings } = await (setup.values === 'intensities' ? readIntensities : readIntegrals)(
    scan,
    work,
    setup,
  );
  const points = pointsIn(ends);
  const beams = Array.from({ length: points.length / 2 }, (_, beam): Beam => [points[2 * beam], points[2 * beam + 1]]);
  checkUnits(scan, beams, integrals);
  return {
    beams,
    warnings,
    isRun: channelAxes(scan, setup.values, 'beam').length === 2,
    grid: completeGrid(grid, coveredSquare(beams), mostPixels),
    frames: Array.from({ length: integrals.length / beams.length }, (_, frame) =>
      frameIn(integrals, beams.length, frame),
    ),
  };
}

const readingsRule = (scan: Scan, name: string, holds: string) => ({
  axes: channelAxes(scan, name, 'beam'),
  holds,
  hasGaps: true,
});

async function readIntegrals(scan: Scan, work: Work) {
  const pathIntegrals = readingsRule(scan, 'pathIntegrals', 'the mole fraction integrated along each beam, in m');
  const { values, warnings } = await readArrays(scan, { beams: beamRule, pathIntegrals }, work);
  return { ends: values.beams, integrals: values.pathIntegrals, warnings };
}

/** By Beer and Lambert's law. */
async function readIntensities(scan: Scan, work: Work, { absorptionCoefficient }: LaserSetup) {
  if (absorptionCoefficient === undefined)
    throw new InputError(
      `${scan.source.path} holds intensities. Add setup.absorptionCoefficient, the absorbance of one metre of the pure gas.`,
    );
  const rules = {
    beams: beamRule,
    intensities: readingsRule(scan, 'intensities', 'the power at each detector'),
    references: readingsRule(scan, 'references', 'the power at each detector without absorption'),
  };
  const { values, warnings } = await readArrays(scan, rules, work);
  const { beams, intensities, references } = values;
  const integrals = intensities.map(
    (power, index) => Math.log(references[index % references.length] / power) / absorptionCoefficient,
  );
  if (quantile(integrals, 0.9) < 0)
    throw new InputError(
      `data.intensities of ${scan.source.path} lie above data.references. Check that the two are not swapped.`,
    );
  return { ends: beams, integrals, warnings };
}

/** In m. No ring is as wide, so longer beams are in another unit. */
const longestBeam = 100;

function checkUnits({ source }: Scan, beams: readonly Beam[], integrals: Float64Array): void {
  const lengths = beams.map(lengthOf);
  const odd = lengths.findIndex((length) => length === 0 || length > longestBeam);
  if (odd >= 0)
    throw new InputError(
      `Beam ${odd + 1} in data.beams of ${source.path} is ${lengths[odd].toPrecision(3)} long. Give both its ends, in metres.`,
    );
  if (median(integrals.map((integral, index) => integral / lengths[index % beams.length])) > 1)
    throw new InputError(
      `The readings of ${source.path} mean more than pure gas along most beams. Give mole fraction × metres, not per cent or ppm.`,
    );
}
