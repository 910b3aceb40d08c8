import { cross, dot, norm, normalise, perAxis, subtract } from '../../analysis/vectors';
import { InputError } from '../../model/errors';
import { sizeOf, type Triple } from '../../model/grid';
import { limits } from '../../model/limits';
import type { ImageStack } from '../../model/scan';
import { type Box, type Directions, layerCount, type Volume, type VolumeHeader } from '../../model/volume';
import { checkStackSize, type StackSize } from '../images/stack';
import { damagedFile } from '../io/header-reader';
import type { SampleType } from '../io/samples';
import type { Scaling } from './coding';
import { decodeNote, type Note } from './note';
import { mapDirections, millimetresIn, placementOf, upright, walk } from './placement';

/** The quantity of a volume whose file does not say what its values are. */
export const unknownQuantity = 'Value';

/** Every slice of the first layer, then of the next. A format that is cut into blocks reads by those instead. */
type StoredValues =
  | { readonly slices: ImageStack; readonly readBox?: undefined }
  | { readonly slices: StackSize; readonly readBox: (box: Box, layer: number) => Promise<Float32Array> };

/** What a reader found in a file. Lengths are in mm, and whatever the file does not state is absent. */
export type StoredVolume = StoredValues & Description;

interface Description extends Partial<Pick<VolumeHeader, 'frames' | 'channels' | 'quantity' | 'valueUnit'>> {
  readonly format: string;
  readonly type?: SampleType;
  /** 3 if absent. */
  readonly axisCount?: number;
  readonly spacing?: readonly number[];
  readonly origin?: readonly number[];
  readonly directions?: readonly (readonly number[])[];
  readonly scaling?: Scaling;
  readonly note?: string;
  readonly warnings?: readonly string[];
}

/** Checks what a reader found, and makes a volume of it. */
export function volumeFrom(path: string, stored: StoredVolume): Volume {
  const stated = statedHeader(path, stored);
  const found = decodeNote(stored.note, path);
  const note = found && stillHolds(found, stated, stored) ? found : undefined;
  const header = note?.header ?? stated;
  const size = sizeOf(header.grid);
  if (size[2] > limits.pixelsPerSide) {
    throw new InputError(`${path} has ${size[2]} slices, and the limit is ${limits.pixelsPerSide}. Split it.`);
  }
  const { slope = 1, intercept = 0 } = stored.scaling ?? note?.coding ?? {};
  if (!Number.isFinite(slope + intercept)) throw damagedFile(path, 'the scale of its values is not a number');
  const warnings = [
    ...(stored.warnings ?? []),
    ...(found && !note
      ? [`${path} was changed after Tomodesk wrote it. The recorded units and range are not used.`]
      : []),
    ...(note || stored.spacing ? [] : [`${path} does not state its voxel size. Lengths are in pixels.`]),
    ...orientationWarnings(path, header.directions ?? upright),
  ];
  const read: Volume['read'] = async (box, { layer = 0 } = {}) => {
    const values = await (stored.readBox
      ? stored.readBox(box, layer)
      : readSlices(stored.slices, box, layer * size[2]));
    if (slope !== 1 || intercept !== 0)
      for (let i = 0; i < values.length; i++) values[i] = intercept + slope * values[i];
    return values;
  };
  return { path, format: stored.format, header, levels: [size], warnings, read };
}

function statedHeader(path: string, stored: StoredVolume): VolumeHeader {
  const { slices, frames, channels, axisCount = 3, quantity = unknownQuantity, valueUnit = '' } = stored;
  checkStackSize(path, slices);
  const size: Triple = [slices.columns, slices.rows, slices.count / ((frames ?? 1) * (channels?.length ?? 1))];
  if (!Number.isInteger(size[2]) || size[2] < 1) throw damagedFile(path, 'its slices do not fill its frames');
  const spacing = perAxis((axis) => stored.spacing?.[axis] ?? stored.spacing?.[0] ?? 1);
  if (!spacing.every((step) => step > 1e-12 && step < 1e12)) {
    throw damagedFile(path, `its voxel size is ${spacing.join(' × ')}`);
  }
  const directions = mapDirections((axis) =>
    normalise(perAxis((part) => stored.directions?.[axis]?.[part] ?? upright[axis][part])),
  );
  const halves = perAxis((axis) => ((size[axis] - 1) / 2) * spacing[axis]);
  const origin = perAxis((axis) => stored.origin?.[axis] ?? 0);
  const centre = stored.origin ? walk(origin, directions, halves) : origin;
  if (!centre.every(Number.isFinite) || !(Math.abs(handedness(directions)) > 0.01)) {
    throw damagedFile(path, 'its position or the directions of its axes make no sense');
  }
  return {
    grid: { size: size.slice(0, axisCount), spacing: spacing.slice(0, axisCount), centre: centre.slice(0, axisCount) },
    lengthUnit: stored.spacing ? 'mm' : 'pixel',
    quantity,
    valueUnit,
    ...(frames && frames > 1 && { frames }),
    ...(channels && channels.length > 1 && { channels }),
    ...(directions.some((direction, axis) => !isNear(direction, upright[axis], 1e-7)) && { directions }),
  };
}

const isNear = (a: Triple, b: Triple, slack: number): boolean => norm(subtract(a, b)) <= slack;
const handedness = ([x, y, z]: Directions): number => dot(cross(x, y), z);

/** Other programs keep comments when they change a file. A note counts only while the format's own fields agree. */
function stillHolds({ header, coding }: Note, stated: VolumeHeader, stored: StoredVolume): boolean {
  const [columns, rows, depth] = sizeOf(header.grid);
  const { slices, type = coding.type } = stored;
  const fits = columns === slices.columns && rows === slices.rows && depth * layerCount(header) === slices.count;
  if (!fits || type !== coding.type) return false;
  if (!millimetresIn(header.lengthUnit) || !stored.spacing) return true;
  const [ours, theirs] = [placementOf(header), placementOf(stated)];
  const slack = 1e-3 * norm(ours.spacing) + 1e-6 * norm(ours.origin);
  return (
    stored.spacing.every((step, axis) => Math.abs(step / ours.spacing[axis] - 1) < 1e-4) &&
    (!stored.directions ||
      (isNear(ours.origin, theirs.origin, slack) &&
        ours.directions.every((direction, axis) => isNear(direction, theirs.directions[axis], 1e-4))))
  );
}

function orientationWarnings(path: string, directions: Directions): string[] {
  const isSheared = directions.some((direction, axis) => Math.abs(dot(direction, directions[(axis + 1) % 3])) > 1e-3);
  return [
    ...(isSheared
      ? [`The axes of ${path} are not at right angles. Views and measurements take them as if they were.`]
      : []),
    ...(handedness(directions) < 0
      ? [`The axes of ${path} are left-handed. Views show it as stored, which is its mirror image.`]
      : []),
  ];
}

async function readSlices(slices: ImageStack, { start, size }: Box, firstOfLayer: number): Promise<Float32Array> {
  const [width, height, depth] = size;
  const values = new Float32Array(width * height * depth);
  for (let z = 0; z < depth; z++) {
    const rows = await slices.read(firstOfLayer + start[2] + z, { first: start[1], end: start[1] + height });
    for (let y = 0; y < height; y++) {
      const first = y * slices.columns + start[0];
      values.set(rows.subarray(first, first + width), (z * height + y) * width);
    }
  }
  return values;
}

/** Names for channels that a file only counts. */
export const numberedChannels = (count: number): string[] =>
  Array.from({ length: Math.min(count, limits.views) }, (_, index) => `Channel ${index + 1}`);

/** Takes an array's shape as [frame][channel][z][y][x], without the leading axes that it lacks. */
export function layoutOfShape(path: string, shape: readonly number[]) {
  if (shape.length < 1 || shape.length > 5) {
    throw new InputError(`${path} has ${shape.length} axes. A volume has one to five: [frame][channel][z][y][x].`);
  }
  const [columns, rows = 1, ...outer] = [...shape].reverse();
  const size = { columns, rows, count: outer.reduce((product, length) => product * length, 1) };
  checkStackSize(path, size);
  return {
    size,
    axisCount: Math.min(3, shape.length),
    frames: shape.length > 3 ? shape[0] : undefined,
    channels: shape.length > 4 ? numberedChannels(shape[1]) : undefined,
  };
}
