import { binWidth, type Histogram, partBelow, quantile, shareBelow, total } from './histogram';

/**
 * The value that best parts the counts in two (Otsu, IEEE Trans. SMC 9, 1979), and the share of the variance that
 * the parting explains: near 1 for two clean peaks, and 0.64 for one bell curve.
 */
function otsuThreshold(histogram: Histogram): { threshold: number; separation: number } {
  const { counts } = histogram;
  const count = total(counts);
  const mean = counts.reduce((sum, inBin, bin) => sum + inBin * bin, 0) / count;
  const variance = counts.reduce((sum, inBin, bin) => sum + inBin * (bin - mean) ** 2, 0) / count;
  let best = { first: 0, last: 0, between: 0 };
  for (let bin = 0, below = 0, moment = 0; bin < counts.length - 1; bin++) {
    below += counts[bin];
    moment += counts[bin] * (bin - mean);
    const between = below > 0 && below < count ? moment ** 2 / (below * (count - below)) : 0;
    if (between > best.between) best = { first: bin, last: bin, between };
    else if (between === best.between) best.last = bin;
  }
  const threshold = histogram.low + ((best.first + best.last) / 2 + 1) * binWidth(histogram);
  return { threshold, separation: variance > 0 ? best.between / variance : 0 };
}

/** The grey values of air and of the main material, and the surface's value halfway between them (ISO 50). */
export interface Phases {
  readonly air: number;
  readonly material: number;
  readonly threshold: number;
  /** False if the histogram has one peak only, so that the air's value is assumed. */
  readonly distinct: boolean;
}

/** `assumedAir` serves where the volume shows no peak for air: 0, or −1000 for Hounsfield units. */
export function findPhases(histogram: Histogram, assumedAir = 0): Phases {
  const { threshold, separation } = otsuThreshold(histogram);
  if (separation <= 0.7) return phasesOfOnePeak(histogram, threshold, assumedAir);
  const phases = phasesAbout(histogram, threshold);
  // With metal in a light material, the best parting lies above that material, and the dark side has two peaks.
  const darker = partBelow(histogram, threshold);
  const second = otsuThreshold(darker);
  const lighter = phasesAbout(darker, second.threshold);
  const standsOut = lighter.material - lighter.air > (phases.material - lighter.air) / 30;
  const [belowMetal, belowMaterial] = [threshold, second.threshold].map((value) => shareBelow(histogram, value));
  const outweighsMetal = belowMetal - belowMaterial > 1 - belowMetal;
  return second.separation > 0.8 && standsOut && outweighsMetal && lighter.threshold > assumedAir ? lighter : phases;
}

const medianAbove = (histogram: Histogram, value: number): number =>
  quantile(histogram, (1 + shareBelow(histogram, value)) / 2);

function phasesAbout(histogram: Histogram, parting: number): Phases {
  const below = shareBelow(histogram, parting);
  // Where there is no air but that in pores, most dark voxels are part material.
  const air = quantile(histogram, below * (below > 0.05 ? 0.5 : 0.1));
  const material = medianAbove(histogram, parting);
  return { air, material, threshold: (air + material) / 2, distinct: true };
}

/** The one peak is material if it lies clear of the air's value. Else it is air, and material is what stands out. */
function phasesOfOnePeak(histogram: Histogram, parting: number, air: number): Phases {
  const noise = air - quantile(histogram, 0.1);
  const material = noise < 0 ? quantile(histogram, 0.5) : medianAbove(histogram, Math.max(parting, air + 3 * noise));
  return { air, material, threshold: (air + material) / 2, distinct: false };
}
