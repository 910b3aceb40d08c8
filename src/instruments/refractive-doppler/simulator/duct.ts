// The medium and the flow of the simulated duct, as formulas on the unit disc.
import type { Flow } from '../../shared/flow-ring/simulation';
import { type MapFile, mapFunction, type PlaneFunction } from '../../shared/plane-maps';
import type { Medium } from '../rays';
import type { FlowPart, Plume, RefractiveControls } from './controls';

export interface Duct {
  readonly controls: RefractiveControls;
  /** In K. */
  readonly temperatures?: MapFile;
}

const bellOf = (centre: Plume | FlowPart, x: number, y: number) =>
  Math.exp(-((x - centre.x) ** 2 + (y - centre.y) ** 2) / centre.size ** 2);

/** Half the span of the difference that gives the index's slope. */
const nudge = 1e-5;

export function mediumOf({ controls, temperatures }: Duct): Medium & { attenuation: PlaneFunction } {
  const { plumes, plumeStrength, referenceTemperature, indexRise, radius } = controls;
  const temperature = temperatures && mapFunction(temperatures);
  const index: PlaneFunction = (x, y) => {
    let sum = temperature ? Math.sqrt(referenceTemperature / temperature(x, y)) : controls.index;
    for (const plume of plumes) sum += plumeStrength * plume.index * bellOf(plume, x, y);
    return sum + indexRise * (x * x + y * y);
  };
  const attenuation: PlaneFunction = (x, y) => {
    let sum = controls.attenuation;
    for (const plume of plumes) sum += plumeStrength * plume.attenuation * bellOf(plume, x, y);
    return sum;
  };
  return {
    index,
    attenuation,
    loss: (x, y) => radius * attenuation(x, y) * index(x, y),
    curvature(x, y, alongX, alongY) {
      const left = index(x - nudge * alongY, y + nudge * alongX);
      const right = index(x + nudge * alongY, y - nudge * alongX);
      return (left - right) / (nudge * (left + right));
    },
  };
}

const swirl: FlowPart = { kind: 'eddy', x: 0.1, y: -0.1, size: 0.6, speed: 4 };

const partsOfObject: Partial<Record<RefractiveControls['object'], readonly FlowPart[]>> = {
  eddies: [
    { kind: 'eddy', x: -0.35, y: 0.3, size: 0.35, speed: 4 },
    { kind: 'eddy', x: 0.4, y: 0.15, size: 0.3, speed: -3.5 },
    { kind: 'eddy', x: -0.05, y: -0.45, size: 0.28, speed: 2.5 },
  ],
  swirl: [swirl],
  leaking: [
    swirl,
    { kind: 'source', x: -0.4, y: 0.3, size: 0.22, speed: 3 },
    { kind: 'sink', x: 0.4, y: -0.3, size: 0.22, speed: 3 },
  ],
};

const paperFields: Partial<Record<RefractiveControls['object'], Flow>> = {
  f1: (x, y) => [x + y, x - y],
  f2: (x, y) => [x * x - 2 * y * y, -2 * x * y],
  f3: (x, y) => [x, -y],
};

/** The parts and the drift are divided by n², so that eddies and drift lie wholly in what the ring can see. */
export function flowOf(duct: Duct): Flow {
  const { object, drift } = duct.controls;
  const parts = [...(partsOfObject[object] ?? []), ...duct.controls.parts];
  const paperField = paperFields[object];
  const { index } = mediumOf(duct);
  return (x, y) => {
    let [sumX, sumY] = drift;
    for (const part of parts) {
      const rate = ((part.kind === 'sink' ? -part.speed : part.speed) * bellOf(part, x, y)) / part.size;
      sumX += rate * (part.kind === 'eddy' ? part.y - y : x - part.x);
      sumY += rate * (part.kind === 'eddy' ? x - part.x : y - part.y);
    }
    const square = index(x, y) ** 2;
    const added = paperField?.(x, y) ?? [0, 0];
    return [sumX / square + added[0], sumY / square + added[1]];
  };
}
