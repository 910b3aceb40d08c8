// Maps over a plane: their grids, their samples, and those that an operator brings as a file.
import { stat } from 'node:fs/promises';
import { z } from 'zod';
import type { Work } from '../../compute/resources';
import { defineTask, sharedFloats } from '../../compute/task';
import { bicubic } from '../../math/interpolation';
import { InputError } from '../../model/errors';
import { type Grid, sizeOf } from '../../model/grid';
import { layerCount, wholeBox } from '../../model/volume';
import { mapOver } from './plane-grid';

export type PlaneFunction = (x: number, y: number) => number;

/** `mapOver` in single precision, as results and views take it. */
export const sampleMap = (grid: Grid, valueAt: PlaneFunction): Float32Array => new Float32Array(mapOver(grid, valueAt));

/** The grid with so many samples along each axis, the outer ones on the edges of a rectangle. */
export const gridOnEdges = (size: readonly number[], extent: readonly number[], centre = [0, 0]): Grid => ({
  size,
  spacing: size.map((count, axis) => extent[axis] / (count - 1)),
  centre,
});

/** Refuses a grid with another number of axes, or one that is turned. */
export function checkGridAxes(grid: Partial<Grid>, axes: number): void {
  const wrong = (['size', 'spacing', 'centre'] as const).find((key) => grid[key] && grid[key].length !== axes);
  if (wrong) throw new InputError(`grid.${wrong} needs ${axes} numbers, for ${[...'xyz'.slice(0, axes)].join(', ')}.`);
  if (grid.rotation) throw new InputError('This instrument’s grid cannot be turned. Leave grid.rotation out.');
}

/** For an instrument whose grid is part of the machine, so that it cannot be guessed. `role` says what it stands for. */
export function requireGrid(grid: Partial<Grid>, axes: number, role: string): Grid {
  checkGridAxes(grid, axes);
  const { size, spacing, centre = Array<number>(axes).fill(0) } = grid;
  if (!size || !spacing) throw new InputError(`Give grid.size and grid.spacing in scan.json: ${role}.`);
  return { size, spacing, centre };
}

/** Images of one size, as [layer][y][x]. */
export interface MapFile {
  readonly columns: number;
  readonly rows: number;
  readonly values: Float32Array;
}

export const mapFileControl = (title: string, description: string, group: string) =>
  z.string().optional().meta({ title, description, group, accepts: 'a file’s path', isPath: true });

const mostMapValues = 2 ** 24;

export const loadMapFile = defineTask('plane-maps.load', async (input: { file: string; layers: number }, context) => {
  const { file, layers } = input;
  const { header, read } = await context.openVolume(file);
  const [columns, rows, slices] = sizeOf(header.grid);
  const found = slices * layerCount(header);
  if (found !== layers || Math.min(columns, rows) < 2 || columns * rows * layers > mostMapValues)
    throw new InputError(`${file} holds ${found} of ${columns} × ${rows}. Give ${layers} of 2² to 2896² samples.`);
  const values = sharedFloats(columns * rows * layers);
  for (let layer = 0; layer < layerCount(header); layer++)
    values.set(await read(wholeBox(header.grid), { layer }), layer * slices * columns * rows);
  if (!values.every(Number.isFinite)) throw new InputError(`${file} holds values that are no numbers. Replace them.`);
  return { columns, rows, values };
});

/** Nothing without a file. The simulator that calls it lists `loadMapFile` among its tasks. */
export async function readMapFile(file: string | undefined, layers: number, work: Work): Promise<MapFile | undefined> {
  if (!file) return undefined;
  return work.cache.remember(
    [loadMapFile.name, file, layers, (await stat(file)).mtimeMs],
    () => work.pool.run(loadMapFile, { file, layers }, { signal: work.signal }),
    ({ values }) => values.byteLength,
  );
}

/** One layer as a smooth function, with its corner samples at (±1, ±1). */
export function mapFunction({ columns, rows, values }: MapFile, layer = 0): PlaneFunction {
  const image = values.subarray(layer * columns * rows, (layer + 1) * columns * rows);
  return (x, y) => bicubic(image, columns, rows, ((x + 1) * (columns - 1)) / 2, ((y + 1) * (rows - 1)) / 2);
}
