import type { Flow } from '../../shared/flow-ring/simulation';
import { type MapFile, mapFunction } from '../../shared/plane-maps';
import type { DopplerControls, FlowPart } from './controls';

const partsOfObject: Partial<Record<DopplerControls['object'], readonly FlowPart[]>> = {
  mixer: [
    { kind: 'vortex', x: 0.1, y: -0.05, size: 0.55, speed: 1.2, angle: 0 },
    { kind: 'source', x: -0.45, y: 0.3, size: 0.25, speed: 1.1, angle: 0 },
    { kind: 'sink', x: 0.4, y: -0.35, size: 0.28, speed: 1, angle: 0 },
    { kind: 'vortex', x: 0.35, y: 0.5, size: 0.22, speed: -0.9, angle: 0 },
  ],
  jet: [
    { kind: 'jet', x: -0.1, y: 0, size: 0.2, speed: 0.6, angle: 20 },
    { kind: 'vortex', x: 0, y: 0.45, size: 0.3, speed: 0.8, angle: 0 },
    { kind: 'vortex', x: 0.3, y: -0.35, size: 0.35, speed: -0.7, angle: 0 },
    { kind: 'drift', x: 0, y: 0, size: 1, speed: 0.05, angle: 90 },
  ],
};

/** A jet is so many times as long as it is wide. */
const jetAspect = 4;

function flowOfPart({ kind, x: centreX, y: centreY, size, speed, angle }: FlowPart): Flow {
  const [cosine, sine] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  if (kind === 'drift') return () => [speed * cosine, speed * sine];
  const outward = kind === 'sink' ? -speed : speed;
  return (atX, atY) => {
    const x = (atX - centreX) / size;
    const y = (atY - centreY) / size;
    if (kind === 'jet') {
      const profile = speed * Math.exp(-(((x * cosine + y * sine) / jetAspect) ** 2) - (y * cosine - x * sine) ** 2);
      return [profile * cosine, profile * sine];
    }
    const profile = outward * Math.exp(-x * x - y * y);
    return kind === 'vortex' ? [-profile * y, profile * x] : [profile * x, profile * y];
  };
}

/** The curl of x sin r² + y cos 6xy, which the paper's examples share. */
export const paperSwirl: Flow = (x, y) => {
  const square = x * x + y * y;
  const cosine = Math.cos(square);
  const wave = Math.sin(6 * x * y);
  return [
    2 * x * y * cosine + Math.cos(6 * x * y) - 6 * x * y * wave,
    -Math.sin(square) - 2 * x * x * cosine + 6 * y * y * wave,
  ];
};

/** The gradients of sin πr² and of atan(y / (2 + x)). */
const paperGradients: Partial<Record<DopplerControls['object'], Flow>> = {
  'example-1': (x, y) => {
    const slope = 2 * Math.PI * Math.cos(Math.PI * (x * x + y * y));
    return [slope * x, slope * y];
  },
  'example-2': (x, y) => [-y / ((2 + x) ** 2 + y * y), (2 + x) / ((2 + x) ** 2 + y * y)],
};

export function flowOf({ object, parts, noSlip }: DopplerControls, painted?: MapFile): Flow {
  const terms = [...(partsOfObject[object] ?? []), ...parts].map(flowOfPart);
  const gradient = paperGradients[object];
  if (gradient) terms.push(paperSwirl, gradient);
  if (painted) {
    const [alongX, alongY] = [mapFunction(painted, 0), mapFunction(painted, 1)];
    terms.push((x, y) => [alongX(x, y), alongY(x, y)]);
  }
  return (x, y) => {
    let [sumX, sumY] = [0, 0];
    for (const term of terms) {
      const velocity = term(x, y);
      sumX += velocity[0];
      sumY += velocity[1];
    }
    const slip = noSlip ? 1 - (x * x + y * y) ** 4 : 1;
    return [slip * sumX, slip * sumY];
  };
}
