// What the package exports. Its types name nothing from elsewhere, so that the insides can change while it does not.
import { resolve as absolute } from 'node:path';
import type { Work } from '../compute/resources';
import { withResources } from '../compute/thread-pool';
import { volumeWriterFor } from '../formats/create-volume';
import { openScan as openAnyScan } from '../formats/open-scan';
import { openVolume } from '../formats/open-volume';
import { InputError } from '../model/errors';
import { voxelCount } from '../model/grid';
import { emptyRecipe, withSetting } from '../model/recipe';
import { layerCount, wholeBox } from '../model/volume';
import { checkVolumeOutput, writeVolumeStaged } from '../workbench/export/volume-output';
import { planReconstruction, reconstruct as runPlan } from '../workbench/reconstruct';

export interface Scan {
  readonly path: string;
  readonly choices?: Readonly<Record<string, string>>;
  readonly name: string;
  readonly format: string;
  /** The instrument's id, such as `xray`. */
  readonly modality: string;
  readonly setup: Readonly<Record<string, unknown>>;
  /** Everything that was guessed or ignored. */
  readonly warnings: readonly string[];
}

/** One, two or three axes, in x, y, z order. Sample i lies at `centre + (i - (size - 1) / 2) * spacing`. */
export interface Grid {
  readonly size: readonly number[];
  readonly spacing: readonly number[];
  readonly centre: readonly number[];
}

export interface Box {
  readonly start: readonly [x: number, y: number, z: number];
  readonly size: readonly [x: number, y: number, z: number];
}

export interface Volume {
  readonly path: string;
  readonly grid: Grid;
  readonly lengthUnit: string;
  readonly quantity: string;
  readonly valueUnit: string;
  readonly channels?: readonly string[];
  readonly frames?: number;
  readonly warnings: readonly string[];
  /** The values in a box, or all of them, as [z][y][x]. A layer is `frame * channels + channel`. */
  read(box?: Box, layer?: number): Promise<Float32Array>;
}

export interface VolumeData extends Partial<Pick<Volume, 'lengthUnit' | 'quantity' | 'valueUnit'>> {
  readonly grid: Grid;
  /** As [z][y][x]. */
  readonly values: Float32Array;
}

export interface WriteOptions {
  /** Without it, an existing file is refused. */
  readonly replace?: boolean;
  readonly threads?: number;
  readonly memoryBytes?: number;
  readonly signal?: AbortSignal;
}

export interface ReconstructOptions extends WriteOptions {
  readonly method?: string;
  /** With the keys of `--set`, such as `filter` or `grid.size`. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Hears the share that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** Opens a scanner's export by its folder or any one of its files. `choices` are those of `--choose`. */
export async function openScan(path: string, choices?: Scan['choices']): Promise<Scan> {
  const { source, name, format, modality, setup, warnings } = await openAnyScan({ path: absolute(path), choices });
  return { ...source, name, format, modality, setup, warnings };
}

/** Reconstructs a scan into `out`, whose ending picks the format. */
export async function reconstruct(scan: Scan, out: string, options: ReconstructOptions = {}): Promise<Volume> {
  const rules = { replace: options.replace ?? false, inputs: [scan.path] };
  await checkVolumeOutput(out, rules);
  const settings = Object.entries(options.settings ?? {}).reduce(
    (all, [key, value]) => withSetting(all, key, value),
    emptyRecipe.settings,
  );
  const { provenance } = await withWork(options, async (work) => {
    const opened = await openAnyScan({ path: scan.path, choices: scan.choices });
    const plan = await planReconstruction(opened, { ...emptyRecipe, method: options.method, settings }, work);
    const create = volumeWriterFor(out);
    return writeVolumeStaged(out, rules, (path) => runPlan(plan, { path, create }, work));
  });
  const volume = await readVolume(out);
  return { ...volume, warnings: [...provenance.warnings, ...volume.warnings] };
}

/** Opens a volume of any format that Tomodesk reads. Its values stay on disk until they are asked for. */
export async function readVolume(path: string): Promise<Volume> {
  const { header, warnings, read } = await openVolume(absolute(path));
  const { grid, lengthUnit, quantity, valueUnit, channels, frames } = header;
  const whole = wholeBox(grid);
  return {
    path: absolute(path),
    grid,
    lengthUnit,
    quantity,
    valueUnit,
    channels,
    frames,
    warnings,
    async read(box = whole, layer = 0) {
      const isInside = box.start.every((at, axis) => at >= 0 && at + box.size[axis] <= whole.size[axis]);
      if (isInside && layer >= 0 && layer < layerCount(header)) return read(box, { layer });
      throw new InputError(
        `${path} has ${whole.size.join(' × ')} voxels in ${layerCount(header)} layers. Read within them.`,
      );
    },
  };
}

/** Writes values as a volume, in the format that the ending of `out` names. Lengths are in mm unless stated. */
export async function writeVolume(out: string, data: VolumeData, options: WriteOptions = {}): Promise<void> {
  const { grid, values, lengthUnit = 'mm', quantity = 'Value', valueUnit = '' } = data;
  if (values.length !== voxelCount(grid))
    throw new InputError(`${out} was given ${values.length} values for a grid of ${grid.size.join(' × ')}.`);
  await withWork(options, (work) =>
    writeVolumeStaged(out, { replace: options.replace ?? false, inputs: [] }, async (staged) => {
      const writer = await volumeWriterFor(out)(staged, { grid, lengthUnit, quantity, valueUnit }, work);
      await writer.write({ firstSlice: 0, values });
      await writer.finish();
    }),
  );
}

function withWork<Result>(options: ReconstructOptions, use: (work: Work) => Promise<Result>): Promise<Result> {
  const { signal = new AbortController().signal, onProgress } = options;
  return withResources(options, (resources) => use({ ...resources, signal, onProgress }));
}
