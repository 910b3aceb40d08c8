import { InputError } from '../../../model/errors';
import { arrivalAt, nodeCount } from '../tank';
import { laplaceSums, type Traces } from '../traces';
import type { LayerParameters } from './parameters';

/** Beyond it, exp(−rate · distance) is lost to rounding. */
const mostDecay = 600;

export function checkLayerSettings(
  { tank, tail: givenTail, receivers }: Traces,
  parameters: LayerParameters,
  memoryBytes: number,
): void {
  const { sMax, sMin, fitMax, fitMin, fitLayers, tail } = parameters;
  if (sMin >= sMax) throw new InputError(`sMin (${sMin}) must be below sMax (${sMax}).`);
  if (tail === 'fit' && fitMin > fitMax)
    throw new InputError(`fitMin (${fitMin}) must not be above fitMax (${fitMax}).`);
  if (tail === 'given' && !givenTail)
    throw new InputError('tail=given needs data.tail, which only a simulator can record. Take tail=fit.');
  if (Math.max(sMax, tail === 'fit' ? fitMax : 0) * tank.rows * tank.cell > mostDecay)
    throw new InputError(
      'The rates are far too high for this tank. They are inverse lengths, and the defaults suit a grid 6 across.',
    );
  const slopes = tail === 'fit' ? 1.5 * fitLayers * receivers.length * nodeCount(tank) : 0;
  const bytes = 8 * (slopes + tank.rows * tank.columns * (tank.columns + receivers.length / 2));
  if (bytes > memoryBytes)
    throw new InputError(`This needs ${Math.ceil(bytes / 2 ** 20)} MB. Allow more memory, or lower fitLayers.`);
}

const notes = {
  fit: [
    'The image comes from a tail that is fitted to the data. That stage is not in the paper, and its theorem does not cover it.',
  ],
  paper: [
    'As printed, the method hands back the medium that made its tail, so expect no image. Take tail=fit for one.',
  ],
  given: [],
};

const leastFading = 8;
/** The thickest layer, times the grid's height: just over 0.05 for a grid 6 high. */
const mostThickness = 0.31;

export function layerWarnings(data: Traces, parameters: LayerParameters): string[] {
  const { tail, sMax, sMin, layers, fitMin } = parameters;
  const warnings: string[] = [...notes[tail]];
  if (sMax * data.tank.cell >= 1)
    warnings.push('The cells are too coarse for the highest rate. Keep sMax times the cell size below 1.');
  if (((sMax - sMin) / layers) * (data.tank.grid.size[1] - 1) * data.tank.cell > mostThickness)
    warnings.push('The layers are thick, which spoils the result. Take more layers.');
  const afterArrival = data.times * data.timeStep - arrivalAt(data.tank, 0);
  if ((tail === 'fit' ? Math.min(fitMin, sMin) : sMin) * afterArrival < leastFading)
    warnings.push('The record ends before the lowest rate has faded. Record for longer, or raise that rate.');
  if (hasEarlySignal(data, sMax))
    warnings.push(
      'The traces are not silent before the pulse can arrive, and the transform magnifies that. Set those samples to 0.',
    );
  return warnings;
}

/** Whether a twentieth of any transform comes from the first half of the pulse's way. */
function hasEarlySignal(data: Traces, rate: number): boolean {
  const { receivers, timeStep, traces } = data;
  const silence = receivers.map((node) => arrivalAt(data.tank, node) / 2);
  const early = traces.map((value, sample) =>
    Math.floor(sample / receivers.length) * timeStep < silence[sample % receivers.length] ? Math.abs(value) : 0,
  );
  const whole = laplaceSums(data, traces, rate);
  return laplaceSums(data, early, rate).some((sum, receiver) => sum > 0.05 * Math.abs(whole[receiver]));
}
