import type { Random } from './random';

const layers = 128;
/** Where the tail begins, and the area of each layer, for 128 layers. */
const tailStart = 3.442619855899;
const layerArea = 9.91256303526217e-3;

const density = (x: number) => Math.exp(-0.5 * x * x);

/** The half-width of each layer, from the base up. The base is widened so that it holds the tail's area too. */
const widths = new Float64Array(layers + 1);
widths.set([layerArea / density(tailStart), tailStart]);
for (let layer = 2; layer < layers; layer++) {
  widths[layer] = Math.sqrt(-2 * Math.log(layerArea / widths[layer - 1] + density(widths[layer - 1])));
}

/**
 * An exact normal draw by Marsaglia and Tsang's ziggurat, for noise on every pixel of an image.
 * 97 % of the draws take one uniform number and no logarithm, which makes it several times as fast as `normal`.
 */
export function quickNormal(random: Random): number {
  for (;;) {
    const draw = random.uniform() * layers;
    const layer = draw | 0;
    const x = (2 * (draw - layer) - 1) * widths[layer];
    if (Math.abs(x) < widths[layer + 1]) return x;
    if (layer === 0) return Math.sign(x) * tail(random);
    const floor = density(widths[layer]);
    if (floor + random.uniform() * (density(widths[layer + 1]) - floor) < density(x)) return x;
  }
}

function tail(random: Random): number {
  for (;;) {
    const beyond = -Math.log(random.uniform()) / tailStart;
    if (-2 * Math.log(random.uniform()) > beyond * beyond) return tailStart + beyond;
  }
}
