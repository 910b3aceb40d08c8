import { defineTask } from '../../../compute/task';
import { seededRandom } from '../../../math/random';
import { dot } from '../../../math/vectors';
import { InputError } from '../../../model/errors';
import type { Grid } from '../../../model/grid';
import { indicesOf, wholeRange } from '../../../model/range';
import { angleOf, exitCosine, type Ring } from '../../shared/flow-ring/ring';
import { flowComponent } from '../../shared/flow-ring/simulation';
import { gridOnEdges, sampleMap } from '../../shared/plane-maps';
import { fanOf, integrateBack, type Medium, rayBackFrom, rayFrom, reachesRim } from '../rays';
import { type Duct, flowOf, mediumOf } from './duct';

const fineStep = 0.004;

/** One transducer's readings, in mm·m/s. */
function readingsOf(duct: Duct, ring: Ring, transducer: number, step: number): Float64Array {
  const [medium, flow] = [mediumOf(duct), flowOf(duct)];
  return new Float64Array(ring.directions).map((_, direction) => {
    if (exitCosine(ring, transducer, direction) === 0) return 0;
    const ray = rayBackFrom(angleOf(transducer, ring.transducers), angleOf(direction, ring.directions));
    let sum = 0;
    integrateBack(ray, medium, step, (x, y, gainX, gainY) => {
      const velocity = flow(x, y);
      sum += velocity[0] * gainX + velocity[1] * gainY;
    });
    return sum * duct.controls.radius;
  });
}

export const listen = defineTask(
  'refractive-doppler.listen',
  (input: Duct & { transducer: number; seed: number; deviation: number }) => {
    const { controls, transducer, deviation } = input;
    if (controls.dead.includes(transducer)) return new Float32Array(controls.directions);
    const random = seededRandom(input.seed, transducer);
    return Float32Array.from(readingsOf(input, controls, transducer, fineStep), (reading, direction) =>
      exitCosine(controls, transducer, direction) > 0
        ? reading + Math.sqrt(12) * deviation * (random.uniform() - 0.5)
        : 0,
    );
  },
);

const surveyRing = { transducers: 13, directions: 32 };
const surveyStep = 0.05;
const mapGrid = gridOnEdges([97, 97], [2, 2]);

/** What is known before the scan: the maps, the RMS of the readings, and how the rays behave. */
export const surveyDuct = defineTask('refractive-doppler.survey', (duct: Duct) => {
  const medium = mediumOf(duct);
  const index = sampleMap(mapGrid, medium.index);
  if (!index.every((value) => value >= 0.05 && value <= 20))
    throw new InputError('The index must stay from 0.05 to 20. Weaken the plumes, or check that the map is in K.');
  const receivers = indicesOf(wholeRange(surveyRing.transducers));
  const rows = receivers.map((transducer) => readingsOf(duct, surveyRing, transducer, surveyStep));
  const energy = rows.reduce((sum, row) => sum + dot(row, row), 0);
  return {
    maps: {
      index: { shape: mapGrid.size, values: index },
      attenuation: { shape: mapGrid.size, values: sampleMap(mapGrid, medium.attenuation) },
    },
    signal: Math.sqrt((2 * energy) / (surveyRing.transducers * surveyRing.directions)),
    raysCross: receivers.some((transducer) => raysCross(medium, angleOf(transducer, receivers.length))),
    trapsRays: trapsRays(medium),
  };
});

/** Rays of one fan that do not cross end in the order in which they start. */
function raysCross(medium: Medium, receiver: number): boolean {
  const ends = fanOf(medium, receiver, 45).map((path) => {
    const [x, y] = path[path.length - 1];
    return (Math.atan2(y, x) - receiver + 4 * Math.PI) % (2 * Math.PI);
  });
  return ends.slice(1).some((end, before) => end < ends[before]);
}

const trialGrid = gridOnEdges([15, 15], [1.9, 1.9]);

function trapsRays(medium: Medium): boolean {
  const isTrapped = (x: number, y: number) =>
    [0, 1, 2, 3].some((turn) => !reachesRim(rayFrom(x, y, angleOf(turn, 8)), medium, 2 * surveyStep));
  return sampleMap(trialGrid, (x, y) => Number(Math.hypot(x, y) < 1 && isTrapped(x, y))).includes(1);
}

export const drawFlow = defineTask('refractive-doppler.truth', (input: Duct & { grid: Grid; component: number }) =>
  flowComponent(flowOf(input), input.component, input.grid, input.controls.radius),
);
