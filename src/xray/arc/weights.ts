// How much each view counts. Angles are radians, and `along` counts from the arc's start.
import { wrapAngle } from '../coverage';
import { smoothStep } from '../fbp/redundancy';
import type { Pair } from '../geometry';
import type { Arc } from './arc';

/** The angle at the source between the central ray and a point. */
export function fanAngleTo([x, y]: Pair, toAxis: number, angle: number): number {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return Math.atan2(y * cosine - x * sine, toAxis - x * cosine - y * sine);
}

/** Where the chord from the first source position through a point ends, and where the chord to the last one begins. */
export function chordEnds({ start, length }: Pick<Arc, 'start' | 'length'>, toAxis: number, point: Pair) {
  return {
    fromFirst: Math.PI - 2 * fanAngleTo(point, toAxis, start),
    toLast: length - Math.PI - 2 * fanAngleTo(point, toAxis, start + length),
  };
}

/** The baselines' weights of the ray at the fan angle `gamma`. */
export function weightsOn({ length }: Pick<Arc, 'length'>, taper: number, halfFan: number) {
  const virtualFan = Math.max(halfFan, (length - Math.PI) / 2);
  const presence = (along: number) => smoothStep(Math.min(along, length - along), taper);
  return {
    /** Parker (1982), with the virtual fan of Silver (2000) for a longer arc. */
    parker: (along: number, gamma: number) =>
      smoothStep(along, 2 * (virtualFan + gamma)) *
      smoothStep(Math.PI + 2 * virtualFan - along, 2 * (virtualFan - gamma)),
    /** Noo, Defrise, Clackdoyle and Kudo (2002): a ray and its reverse share 1, by how far each lies from the arc's ends. */
    noo(along: number, gamma: number): number {
      const own = presence(along);
      return own === 0 ? 0 : own / (own + presence(wrapAngle(along + Math.PI - 2 * gamma)));
    },
  };
}
