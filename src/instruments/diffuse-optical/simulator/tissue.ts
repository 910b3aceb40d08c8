import { roundTo } from '../../../math/scalar';
import { InputError } from '../../../model/errors';
import { oneForEach } from '../../shared/control-ranges';
import type { SlabControls } from './controls';

interface Layer {
  readonly front: number;
  readonly thickness: number;
  readonly diffusion: number;
  readonly ramp: number;
  readonly absorption: number;
}

export interface Tissue {
  readonly length: number;
  readonly layers: readonly Layer[];
  readonly bumps: readonly { readonly depth: number; readonly height: number; readonly width: number }[];
}

const checkedDepths = 2000;

export function tissueOf(controls: SlabControls): Tissue {
  const { thicknesses, bumpHeights } = controls;
  const [diffusions, ramps, absorptions] = oneForEach(controls, 'thicknesses', ['diffusions', 'ramps', 'absorptions']);
  const [depths, widths] = oneForEach(controls, 'bumpHeights', ['bumpDepths', 'bumpWidths']);
  const depthOf = (layer: number) =>
    roundTo(
      thicknesses.slice(0, layer).reduce((sum, thickness) => sum + thickness, 0),
      9,
    );
  const tissue = {
    length: depthOf(thicknesses.length),
    layers: thicknesses.map((thickness, layer) => ({
      front: depthOf(layer),
      thickness,
      diffusion: diffusions[layer],
      ramp: ramps[layer],
      absorption: absorptions[layer],
    })),
    bumps: bumpHeights.map((height, bump) => ({ height, depth: depths[bump], width: widths[bump] })),
  };
  for (let sample = 0; sample <= checkedDepths; sample++) {
    const depth = (sample * tissue.length) / checkedDepths;
    if (diffusionAt(tissue, depth) <= 0)
      throw new InputError(`The diffusion falls to 0 at ${depth.toFixed(1)} mm. Lessen ramps or bumpHeights.`);
  }
  return tissue;
}

export const layerAt = ({ layers }: Tissue, depth: number): Layer =>
  layers.find(({ front, thickness }) => depth < front + thickness) ?? layers[layers.length - 1];

/** In mm. */
export function diffusionAt(tissue: Tissue, depth: number): number {
  const { front, thickness, diffusion, ramp } = layerAt(tissue, depth);
  const level = diffusion + ramp * ((depth - front) / thickness - 0.5);
  return tissue.bumps.reduce(
    (sum, bump) => sum + bump.height * Math.exp(-(((depth - bump.depth) / bump.width) ** 2) / 2),
    level,
  );
}
