import { defineTask } from '../../compute/task';
import { mean, median, robustDeviation, thinned } from '../../math/summaries';
import { metalContrast } from './levels';

/** The bulk must be a material, and not noise about 0, whose deviation would be 0.87 of its median. */
const mostBulkSpread = 0.5;
/** Metal is a few pieces within the bulk. Beyond this share it is the object, and the bulk only its holder. */
const mostMetalShare = 0.15;
const fewestMetalPixels = 6;

/** How many times the bulk material's attenuation the densest pieces in a slice have, if they look like metal. */
export const suspectMetal = defineTask('metal.suspect', (slice: Float32Array): number | undefined => {
  const sample = thinned(slice, 20_000);
  const middle = mean(sample);
  const matter = sample.filter((value) => value > middle);
  const bulk = median(matter);
  if (!(middle > 0 && robustDeviation(matter) < mostBulkSpread * bulk)) return undefined;
  const metal = slice.filter((value) => value > metalContrast * bulk);
  const share = metal.length / slice.length / (matter.length / sample.length);
  return metal.length >= fewestMetalPixels && share < mostMetalShare ? median(metal) / bulk : undefined;
});
