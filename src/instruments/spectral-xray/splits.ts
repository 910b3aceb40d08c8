// The appendix's two splits (B.1 to B.7). Each ties an image, or its differences, to a copy that obeys a hard rule.
import { type Matrix, rowOf } from '../../math/dense/matrix';
import { addDifferencesTransposed, differencesOf, type ImageShape } from '../../math/differences';
import { median } from '../../math/summaries';
import { addScaled } from '../../math/vectors';
import type { FitSettings } from './parameters';
import { type Penalty, pullOnDifferences, pullOnValues } from './penalties';
import { invertBlocks, type PixelBlocks } from './pixel-blocks';

export interface Split {
  readonly material: number;
  readonly penalty: Penalty;
  /** Renews the copy after a round, and adds what it still differs by to the material's push. */
  renew(image: Float64Array, push: Float64Array): void;
}

/** The splits that the settings ask for. They hold as tightly as the data, whose curvature is `blocks`, hold a pixel. */
export function splitsOf(settings: FitSettings, masses: Matrix, blocks: PixelBlocks, shape: ImageShape): Split[] {
  const { nonNegative, regularizers, coupling, alpha, weights } = settings;
  if (!nonNegative && !regularizers.includes('splitTv')) return [];
  const variances = invertBlocks(blocks);
  return regularizers.flatMap((kind, material) => {
    const strength = coupling / median(variances[material][material]);
    const image = rowOf(masses, material);
    const splits = [
      ...(nonNegative ? [positiveSplit(image, strength)] : []),
      ...(kind === 'splitTv' ? [variationSplit(image, strength, alpha * weights[material], shape)] : []),
    ];
    return splits.map((split) => ({ ...split, material }));
  });
}

function positiveSplit(start: Float64Array, strength: number): Omit<Split, 'material'> {
  const copy = start.slice();
  const follow = follower(copy, (value) => Math.max(value, 0));
  return { penalty: pullOnValues(strength, copy), renew: (image, push) => addScaled(push, -strength, follow(image)) };
}

function variationSplit(
  start: Float64Array,
  strength: number,
  weight: number,
  shape: ImageShape,
): Omit<Split, 'material'> {
  const copy = differencesOf(start, shape);
  const follow = follower(copy, (step) => Math.sign(step) * Math.max(Math.abs(step) - weight / strength, 0));
  return {
    penalty: pullOnDifferences(strength, copy, shape),
    renew: (image, push) => addDifferencesTransposed(push, -strength, follow(differencesOf(image, shape)), shape),
  };
}

/** Sets the copy to what the rule allows, carrying over what it refused before. Gives the values minus the copy. */
function follower(copy: Float64Array, rule: (value: number) => number): (values: Float64Array) => Float64Array {
  const refused = new Float64Array(copy.length);
  return (values) =>
    values.map((value, i) => {
      copy[i] = rule(value + refused[i]);
      refused[i] += value - copy[i];
      return value - copy[i];
    });
}
