import { defineTask } from '../../compute/task';
import { median, quantile, spreadOut, thinned } from '../../math/summaries';
import { wholeRange } from '../../model/range';
import { openTurned, type TurnedScan } from '../views/correction';

/** What a few stored images say about the scan's values. */
export interface Exposure {
  readonly values: 'counts' | 'lineIntegrals';
  /** The level of the open beam, if they are counts. */
  readonly air: number;
}

const pixelsToSample = 200_000;
const pixelsToRead = 2e7;
/** No line integral is this large, and hardly any open beam so dim. */
const largestLineIntegral = 50;

/**
 * Small fractional values are line integrals, unless the image's sides sit at 1, as those of transmission do.
 * Air is the median of the bright peak of the histogram, so some open beam must be in view.
 */
export const judgeExposure = defineTask(
  'xray.judgeExposure',
  async (input: TurnedScan & { images: readonly number[] }, context): Promise<Exposure> => {
    const stack = await openTurned(input, context);
    const { rows, columns } = stack;
    const images = spreadOut(input.images, Math.max(3, Math.min(32, Math.floor(pixelsToRead / (rows * columns)))));
    const samples: number[] = [];
    const sides: number[] = [];
    for (const image of images) {
      context.throwIfCancelled();
      const values = await stack.read(image, wholeRange(rows));
      for (const value of thinned(values, pixelsToSample / images.length)) samples.push(value);
      for (let start = 0; start < values.length; start += columns)
        sides.push(values[start], values[start + columns - 1]);
    }
    const bright = quantile(samples, 0.98);
    const air = median(samples.filter((value) => value > 0.9 * bright));
    const areSmallFloats = bright < largestLineIntegral && samples.some((value) => !Number.isInteger(value));
    const isTransmission = Math.abs(air - 1) < 0.1 && median(sides) > 0.9 * air;
    return { values: areSmallFloats && !isTransmission ? 'lineIntegrals' : 'counts', air };
  },
);
