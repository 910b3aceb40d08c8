import { clamp } from '../../../math/scalar';
import { oneForEach } from '../../shared/control-ranges';
import { mapOver } from '../../shared/plane-grid';
import type { SquareMap } from '../disc-data';
import type { DiscControls } from './controls';

export type Property = 'source' | 'absorption' | 'scattering';

/** Lengths are mm, and the properties are for each mm. */
export interface Inclusion extends Readonly<Record<Property | 'x' | 'y' | 'width' | 'height', number>> {
  readonly shape: DiscControls['shapes'][number];
}

export interface Phantom {
  readonly radius: number;
  readonly medium: Readonly<Record<Property, number>>;
  readonly inclusions: readonly Inclusion[];
}

export function phantomOf(controls: DiscControls): Phantom {
  const { radius, absorption, scattering, shapes } = controls;
  const lists = oneForEach(controls, 'shapes', [
    'xs',
    'ys',
    'widths',
    'heights',
    'sources',
    'absorptions',
    'scatterings',
  ]);
  const inclusions = shapes.map((shape, index) => {
    const [x, y, width, height, source, absorption, scattering] = lists.map((list) => list[index]);
    return { shape, x, y, width, height, source, absorption, scattering };
  });
  return { radius, medium: { source: 0, absorption, scattering }, inclusions };
}

/** The share of a pixel of some size that an inclusion fills. */
function coverOf(inclusion: Inclusion, x: number, y: number, pixel: number): number {
  const { shape, width, height } = inclusion;
  const across = (2 * (x - inclusion.x)) / width;
  const up = (2 * (y - inclusion.y)) / height;
  if (shape === 'gaussian') return 2 ** -(across * across + up * up);
  const within = (reach: number, size: number) => clamp(0.5 + ((1 - reach) * size) / (2 * pixel), 0, 1);
  if (shape === 'box') return within(Math.abs(across), width) * within(Math.abs(up), height);
  return within(Math.sqrt(across * across + up * up), Math.sqrt(width * height));
}

export function propertyAt(
  { medium, inclusions }: Phantom,
  property: Property,
  x: number,
  y: number,
  pixel: number,
): number {
  let sum = medium[property];
  for (const inclusion of inclusions)
    if (inclusion[property] > 0) sum += inclusion[property] * coverOf(inclusion, x, y, pixel);
  return sum;
}

/** A property times some factor, on the square round the disc. */
export function mapOf(phantom: Phantom, property: Property, side: number, factor: number): SquareMap {
  const step = (2 * phantom.radius) / (side - 1);
  const grid = { size: [side, side], spacing: [step, step], centre: [0, 0] };
  return { side, values: mapOver(grid, (x, y) => factor * propertyAt(phantom, property, x, y, step)) };
}
