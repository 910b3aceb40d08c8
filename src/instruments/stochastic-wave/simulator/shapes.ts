import { type MapFile, mapFunction, type PlaneFunction } from '../../shared/plane-maps';
import type { Hill, MembraneControls } from './controls';

export interface Membrane {
  readonly controls: MembraneControls;
  readonly image?: MapFile;
}

const builtInHills: Partial<Record<MembraneControls['object'], readonly Hill[]>> = {
  dents: [
    { x: 0.55, y: 0.68, radius: 0.43, height: 3 },
    { x: 0.36, y: 0.3, radius: 0.35, height: -2 },
    { x: 0.66, y: 0.38, radius: 0.32, height: -1 },
  ],
  ridge: [0, 1, 2, 3].map((step) => ({
    x: 0.38 + 0.08 * step,
    y: 0.3 + 0.14 * step,
    radius: 0.36,
    height: 1 + 0.3 * step,
  })),
};

export const hillsOf = ({ object, hills }: MembraneControls): Hill[] => [...(builtInHills[object] ?? []), ...hills];

/** The paper's examples 4.1 to 4.4, on [0, 1] × [0, 1.5]. */
const paperShapes: Partial<Record<MembraneControls['object'], PlaneFunction>> = {
  'example-1': (x, y) => {
    const square = 16 * ((x - 0.5) ** 2 + (y - 1) ** 2 / 2);
    return square < 1 ? 10 * Math.exp(square / (square - 1)) : 0;
  },
  'example-2': (x, y) => Math.sin(2 * Math.PI * (x + y)) + Math.sin(4 * Math.PI * (x - y)),
  'example-3': (x, y) =>
    (x - 1 / 3) ** 2 + (y - 1) ** 2 < 1 / 40 || (Math.abs(x - 0.8) < 1 / 16 && Math.abs(y - 0.5) < 1 / 4) ? 7 : 0,
  'example-4': (x, y) =>
    (x - 0.5) ** 2 + (y - 0.5) ** 2 < 1 / 8 && Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) > 0.2 ? 7 : 0,
};

/** The membrane's lower left corner is the origin. */
export function shapeOf({ controls, image }: Membrane): PlaneFunction {
  const { object, width, height } = controls;
  const hills = hillsOf(controls);
  const own = image && mapFunction(image);
  return (x, y) => {
    let sum =
      (paperShapes[object]?.(x / width, (1.5 * y) / height) ?? 0) +
      (own?.((2 * x) / width - 1, (2 * y) / height - 1) ?? 0);
    for (const hill of hills) {
      const square = ((x - hill.x * width) ** 2 + (y - hill.y * height) ** 2) / (hill.radius * width) ** 2;
      sum += hill.height * Math.max(0, 1 - square) ** 3;
    }
    return sum;
  };
}
