// Integrals of ellipsoids over the surfaces of equal field, in closed form (Shepp 1980, (3.3) and Appendices B and C).
import { clamp } from '../../../math/scalar';
import type { Triple } from '../../../model/grid';
import type { Part } from '../../shared/ellipsoids';
import { axesOf, dot } from '../../shared/solid';

export interface Surfaces {
  /** Where each crosses the line through the origin along the gradient. */
  readonly positions: Float64Array;
  readonly slabWidth: number;
  /** Of the ellipsoids, only balls can be measured in a curved field. */
  readonly curvatureRadius?: number;
}

/** The integral of the density over each surface, in density × mm². */
export function spectrumOf(parts: readonly Part[], normal: Triple, surfaces: Surfaces): Float64Array {
  const { positions, slabWidth, curvatureRadius } = surfaces;
  const spectrum = new Float64Array(positions.length);
  for (const part of parts) {
    const areaAt =
      curvatureRadius === undefined
        ? flatSection(part, normal, slabWidth)
        : averaged(curvedSection(part, normal, curvatureRadius), slabWidth);
    for (let plane = 0; plane < positions.length; plane++) spectrum[plane] += part.density * areaAt(positions[plane]);
  }
  return spectrum;
}

type Section = (position: number) => number;

function flatSection(part: Part, normal: Triple, slabWidth: number): Section {
  const reach = Math.hypot(...axesOf(part).map((axis, index) => (dot(axis, normal) * part.size[index]) / 2));
  const factor = (Math.PI * part.size[0] * part.size[1] * part.size[2]) / (8 * reach ** 3);
  const middle = dot(part.centre, normal);
  if (slabWidth === 0) return (position) => factor * Math.max(0, reach ** 2 - (position - middle) ** 2);
  return (position) => {
    const low = clamp(position - middle - slabWidth / 2, -reach, reach);
    const high = clamp(position - middle + slabWidth / 2, -reach, reach);
    return (factor * (high - low) * (reach * reach - (high * high + high * low + low * low) / 3)) / slabWidth;
  };
}

/** The cap that a ball cuts from the sphere of the given radius about `(position + radius) × normal`. */
function curvedSection({ centre, size }: Part, normal: Triple, radius: number): Section {
  const along = dot(centre, normal);
  const acrossSquared = Math.max(0, dot(centre, centre) - along ** 2);
  return (position) => {
    const distance = Math.sqrt(acrossSquared + (position + radius - along) ** 2);
    const overlap = (size[0] / 2) ** 2 - (distance - radius) ** 2;
    return overlap > 0 ? (Math.PI * radius * overlap) / distance : 0;
  };
}

const slabSamples = 16;

function averaged(section: Section, slabWidth: number): Section {
  if (slabWidth === 0) return section;
  return (position) => {
    let sum = 0;
    for (let sample = 0; sample < slabSamples; sample++)
      sum += section(position + slabWidth * ((sample + 0.5) / slabSamples - 0.5));
    return sum / slabSamples;
  };
}
