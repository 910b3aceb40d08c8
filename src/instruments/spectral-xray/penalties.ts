// The penalties on one material's image (20, 21). D is the matrix of differences between neighbouring pixels.
import { addDifferencesTransposed, differencesOf, type ImageShape, innerEdges } from '../../math/differences';
import { addScaled, dot } from '../../math/vectors';
import type { Regularizer } from './parameters';

/** The gradient of all penalties on one image, and their Hessian: level · I + Dᵀ diag(edges) D + bending · (DᵀD)². */
export interface Expansion {
  readonly gradient: Float64Array;
  level: number;
  edges?: Float64Array;
  bending: number;
}

/** Gives its value, and adds its derivatives to `expansion` if that is given. */
export type Penalty = (image: Float64Array, expansion?: Expansion) => number;

export function regularizerOf(kind: Regularizer, weight: number, epsilon: number, shape: ImageShape): Penalty[] {
  if (kind === 'laplacian') return [squaredLaplacian(weight, shape)];
  if (kind === 'gradient') return [pullOnDifferences(2 * weight, innerEdges(shape).fill(0), shape)];
  return kind === 'tv' ? [roundedVariation(weight, epsilon, shape)] : [];
}

/** ½ strength ‖image − target‖² */
export function pullOnValues(strength: number, target: Float64Array): Penalty {
  const offsets = new Float64Array(target.length);
  return (image, expansion) => {
    for (let i = 0; i < offsets.length; i++) offsets[i] = image[i] - target[i];
    if (expansion) {
      addScaled(expansion.gradient, strength, offsets);
      expansion.level += strength;
    }
    return (strength * dot(offsets, offsets)) / 2;
  };
}

/** ½ strength ‖D image − target‖² */
export function pullOnDifferences(strength: number, target: Float64Array, shape: ImageShape): Penalty {
  const [inside, offsets] = [innerEdges(shape), new Float64Array(target.length)];
  return (image, expansion) => {
    addScaled(differencesOf(image, shape, offsets), -1, target);
    if (expansion) {
      addDifferencesTransposed(expansion.gradient, strength, offsets, shape);
      addEdges(expansion, strength, inside);
    }
    return (strength * dot(offsets, offsets)) / 2;
  };
}

/** −push · image: the term by which Bregman's rounds give back what the penalties took. */
export function pushedBy(push: Float64Array): Penalty {
  return (image, expansion) => {
    if (expansion) addScaled(expansion.gradient, -1, push);
    return -dot(push, image);
  };
}

function squaredLaplacian(weight: number, shape: ImageShape): Penalty {
  const [edges, bends] = [innerEdges(shape), new Float64Array(shape.columns * shape.rows)];
  return (image, expansion) => {
    addDifferencesTransposed(bends.fill(0), 1, differencesOf(image, shape, edges), shape);
    if (expansion) {
      addDifferencesTransposed(expansion.gradient, 2 * weight, differencesOf(bends, shape, edges), shape);
      expansion.bending += 2 * weight;
    }
    return weight * dot(bends, bends);
  };
}

/** Its Hessian holds the roots fixed, which keeps Newton's steps stable. */
function roundedVariation(weight: number, epsilon: number, shape: ImageShape): Penalty {
  const [inside, steps] = [innerEdges(shape), innerEdges(shape)];
  const rootOf = (step: number) => Math.sqrt(step * step + epsilon * epsilon);
  return (image, expansion) => {
    differencesOf(image, shape, steps);
    let sum = 0;
    for (let edge = 0; edge < steps.length; edge++) sum += rootOf(steps[edge]) - epsilon;
    if (expansion) {
      const stiffness = steps.map((step, edge) => inside[edge] / rootOf(step));
      addDifferencesTransposed(
        expansion.gradient,
        weight,
        steps.map((step, edge) => step * stiffness[edge]),
        shape,
      );
      addEdges(expansion, weight, stiffness);
    }
    return weight * sum;
  };
}

function addEdges(expansion: Expansion, factor: number, weights: Float64Array): void {
  expansion.edges ??= new Float64Array(weights.length);
  addScaled(expansion.edges, factor, weights);
}
