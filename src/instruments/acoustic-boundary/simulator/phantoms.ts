import { type MapFile, mapFunction, type PlaneFunction } from '../../shared/plane-maps';
import { paperPoles } from '../harmonics';
import type { Bump, TankControls } from './controls';

export interface Phantom {
  readonly controls: TankControls;
  readonly image?: MapFile;
}

export const bumpsOf = ({ object, bumps, speedFile }: TankControls): Bump[] => [
  ...((!speedFile && builtInBumps[object]) || []),
  ...bumps,
];

const builtInBumps: Partial<Record<TankControls['object'], readonly Bump[]>> = {
  'two-regions': [
    { x: 0.4, y: 0.3, size: 0.55, contrast: 0.35 },
    { x: -0.45, y: -0.3, size: 0.6, contrast: -0.3 },
  ],
  lump: [
    { x: -0.1, y: 0, size: 1.1, contrast: -0.2 },
    { x: 0.35, y: -0.3, size: 0.5, contrast: 0.5 },
  ],
};

/** The paper's experiments 2, 3 and 5, on [−1, 1]². */
const paperSpeeds: Partial<Record<TankControls['object'], PlaneFunction>> = {
  harmonic: (x, y) =>
    paperPoles.reduce(
      (sum, pole, index) => sum + ((index + 1) / 10) * Math.log((x - pole[0]) ** 2 + (y - pole[1]) ** 2),
      0.6,
    ) ** -0.5,
  waves: (x, y) => 1 + 0.08 * Math.sin(Math.PI * x) + 0.06 * Math.cos(Math.PI * y),
  square: (x, y) => (Math.max(Math.abs(x), Math.abs(y)) <= 0.5 ? 1 : 0.5),
};

/** In mm/µs, at a point in mm. */
export function speedOf({ controls, image }: Phantom): PlaneFunction {
  const { object, speed, width, height } = controls;
  const bumps = bumpsOf(controls);
  const background: PlaneFunction = image ? mapFunction(image) : (x, y) => speed * (paperSpeeds[object]?.(x, y) ?? 1);
  return (atX, atY) => {
    const [x, y] = [(2 * atX) / width, (2 * atY) / height];
    const bell = (bump: Bump) => Math.exp(-((x - bump.x) ** 2 + (y - bump.y) ** 2) / bump.size ** 2);
    return background(x, y) + speed * bumps.reduce((sum, bump) => sum + bump.contrast * bell(bump), 0);
  };
}
