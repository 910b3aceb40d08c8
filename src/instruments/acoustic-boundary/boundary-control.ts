import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { defineTask, referTo } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { Scan } from '../../model/scan';
import type { Method } from '../instrument';
import { dialAt } from '../raw-data';
import { profileViews } from '../shared/map-profile';
import { sampleMap } from '../shared/plane-maps';
import { bytesIn, solvedPlan } from '../shared/solved-plan';
import { driveImage, spectrumCurve } from './analysis';
import { transformLength } from './connecting';
import { findDrives, type Steering } from './drives';
import { type Echoes, readEchoes, speedAtWall } from './echoes';
import { type BasisChoice, harmonicsOf, leastSlowness, paperPoles, speedFromMoments } from './harmonics';
import { directBytes } from './normal-equations';
import { type BoundaryParameters, boundaryParameters } from './parameters';
import { estimateSpectrum } from './spectrum';
import { speedHeader, type Tank, type TankSetup, tankGrid } from './tank';

const drawSpeed = defineTask(
  'acoustic-boundary.speed',
  (input: { tank: Tank; basis: BasisChoice; moments: Float64Array; beta: number; grid: Grid }) =>
    sampleMap(input.grid, speedFromMoments(harmonicsOf(input.tank, input.basis), input.moments, input.beta)),
);

export const boundaryControl: Method<TankSetup, BoundaryParameters> = {
  id: 'boundary-control',
  title: 'Boundary control',
  summary: 'Steers the wave into harmonic shapes, whose products give the speed (Yang and Yang 2021).',
  parameters: boundaryParameters,
  tasks: [findDrives, drawSpeed, estimateSpectrum],
  async plan(problem, work) {
    const { scan, setup, parameters } = problem;
    const { alpha, beta } = parameters;
    const echoes = await readEchoes(scan, setup, work);
    const header = speedHeader(echoes.tank, problem.grid);
    const basis = basisOf(parameters);
    const solver = chooseSolver(parameters, echoes, work);
    return solvedPlan(problem, work, {
      id: 'boundary-control',
      header,
      found: { poleCount: basis.poleCount, solver },
      warnings: [
        ...echoes.warnings,
        ...shortRecordWarnings(echoes, echoes.steps * setup.timeStep * speedAtWall(echoes)),
      ],
      solve: (options) =>
        findSpeed(scan, { echoes, basis, alpha, solver }, { beta, grid: header.grid }, { ...work, ...options }),
      async analyse({ values, drives, meanSpeed }, focus, asked) {
        const spectrum = await work.cache.share([estimateSpectrum.name, referTo(scan), setup], asked, (options) =>
          work.pool.run(estimateSpectrum, echoes, options),
        );
        const dial = dialAt(focus, { id: 'harmonic', title: 'Harmonic', count: drives.length }, 1);
        return {
          figures: [{ title: 'Mean speed', value: meanSpeed, unit: 'mm/µs' }],
          views: [
            ...profileViews(header, values, focus, 'x'),
            spectrumCurve(spectrum, alpha),
            driveImage(echoes, drives[dial.position]),
          ],
          dials: [dial],
        };
      },
    });
  },
};

/** The drives depend on neither `beta` nor the grid, so they are kept while those change. */
async function findSpeed(scan: Scan, steering: Steering, image: { beta: number; grid: Grid }, work: Work) {
  const { echoes, basis, alpha, solver } = steering;
  const { drives, moments, hasConverged } = await work.cache.remember(
    [findDrives.name, referTo(scan), echoes.timeStep, basis, alpha, solver],
    () => work.pool.run(findDrives, steering, stepOf(work, 0, 0.95)),
    bytesIn,
  );
  const values = await work.pool.run(drawSpeed, { ...image, tank: echoes.tank, basis, moments }, stepOf(work, 0.95, 1));
  const isCapped = values.some((speed) => speed ** -2 < 1.001 * leastSlowness * moments[0]);
  const warnings = [
    ...(isCapped ? ['The speed ran away in places, so the map is not to be trusted. Raise alpha and beta.'] : []),
    ...(hasConverged ? [] : ['The iterative solver did not converge. Raise alpha.']),
  ];
  return { values, warnings, drives, meanSpeed: moments[0] ** -0.5 };
}

const usualRingPoles = 12;

export function basisOf({ harmonics, poleCount, poleRadius, grading }: BoundaryParameters): BasisChoice {
  const usual = harmonics === 'paper' ? paperPoles.length : usualRingPoles;
  const count = poleCount === 'auto' ? usual : poleCount;
  if (harmonics === 'paper' && count > usual) throw new InputError(`The paper has ${usual} poles. Lower poleCount.`);
  return { harmonics, poleCount: count, poleRadius, grading };
}

/** What a kernel can address. */
const mostKernelBytes = 2 ** 31 - 2 ** 24;

function chooseSolver({ solver }: BoundaryParameters, { steps, sources }: Echoes, { memoryBytes }: Work) {
  const iterativeBytes = 16 * transformLength(steps) * sources.length ** 2;
  const dense = directBytes(steps, sources.length);
  const fitsDirect = dense < mostKernelBytes && dense + iterativeBytes <= memoryBytes;
  const chosen = solver === 'auto' ? (fitsDirect ? 'direct' : 'iterative') : solver;
  if (chosen === 'direct' ? fitsDirect : iterativeBytes <= memoryBytes) return chosen;
  const megabytes = Math.ceil((iterativeBytes + (chosen === 'direct' ? dense : 0)) / 2 ** 20);
  throw new InputError(
    `The ${chosen} solver needs ${megabytes} MB. Take solver=auto, allow more memory, or shorten the record.`,
  );
}

/** `reach` is how far sound travels in half the record. */
export function shortRecordWarnings(
  { tank, faces, sources }: Pick<Echoes, 'tank' | 'faces' | 'sources'>,
  reach: number,
): string[] {
  const distances = sampleMap(tankGrid(tank), (x, y) =>
    Math.min(...sources.map((source) => Math.hypot(x - faces[source].middle[0], y - faces[source].middle[1]))),
  );
  const ratio = reach / Math.max(...distances);
  if (ratio >= 1) return [];
  return [
    `In half the record, sound covers only ${Math.round(100 * ratio)} % of the way from the firing walls to the farthest point, ` +
      'so the speed comes out too high. Record for longer: three times the way works well.',
  ];
}
