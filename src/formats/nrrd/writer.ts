import { scale } from '../../analysis/vectors';
import { sizeOf } from '../../model/grid';
import { layerCount } from '../../model/volume';
import { rangeOf } from '../volumes/coding';
import { encodeNote } from '../volumes/note';
import { placementOf, placementUnit } from '../volumes/placement';
import { type StartVolume, startFlatFile, textLines } from '../volumes/writing';

export const startNrrdVolume: StartVolume = (file, header, coding) => {
  const { origin, spacing, directions } = placementOf(header);
  const layers = layerCount(header) > 1 ? [layerCount(header)] : [];
  const steps = directions.map((direction, axis) => `(${scale(direction, spacing[axis])})`);
  const range = rangeOf(coding);
  const lines = [
    'NRRD0004',
    `type: ${coding.type === 'float32' ? 'float' : coding.type}`,
    `dimension: ${3 + layers.length}`,
    'space: left-posterior-superior',
    `sizes: ${[...sizeOf(header.grid), ...layers].join(' ')}`,
    `space directions: ${[...steps, ...layers.map(() => 'none')].join(' ')}`,
    `kinds: ${['domain domain domain', ...layers.map(() => 'list')].join(' ')}`,
    'endian: little',
    'encoding: raw',
    `space origin: (${origin})`,
    ...(placementUnit(header) === 'mm' ? ['space units: "mm" "mm" "mm"'] : []),
    ...(range ? [`old min: ${range[0]}`, `old max: ${range[1]}`] : []),
    `tomodesk:=${encodeNote(header, coding)}`,
    '',
  ];
  return startFlatFile(file, textLines(lines), coding);
};
