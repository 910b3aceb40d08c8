import { defineTask } from '../../compute/task';
import { type Grid, positionAt, sizeOf, type Triple } from '../../model/grid';
import { axesOf, type Solid } from './solid';

/** An ellipsoid whose density adds to that of any others in its place. */
export interface Part extends Solid {
  readonly density: number;
}

/** Where the lines that stand for a row of voxels lie across it, along y and along z, in voxels. */
const lineOffsets = [-1 / 3, 0, 1 / 3];

/** The mean density in each voxel of an unturned grid: exact along x, and from nine lines across it. */
export const drawParts = defineTask('ellipsoids.draw', (input: { parts: readonly Part[]; grid: Grid }, context) => {
  const { parts, grid } = input;
  const [columns, rows, slices] = sizeOf(grid);
  const values = new Float32Array(columns * rows * slices);
  const left = positionAt(grid, 0, -0.5);
  for (const part of parts) {
    const chordAt = chordsOf(part);
    const share = part.density / lineOffsets.length ** 2;
    for (let row = 0; row < rows * slices; row++) {
      context.throwIfCancelled();
      for (const alongZ of lineOffsets) {
        const z = positionAt(grid, 2, Math.floor(row / rows) + alongZ);
        for (const alongY of lineOffsets) {
          const chord = chordAt(positionAt(grid, 1, (row % rows) + alongY), z);
          if (!chord) continue;
          const [from, to] = chord.map((x) => (x - left) / grid.spacing[0]);
          for (let column = Math.max(0, Math.floor(from)); column < Math.min(columns, to); column++)
            values[row * columns + column] += share * (Math.min(to, column + 1) - Math.max(from, column));
        }
      }
    }
  }
  return values;
});

/** Where the line along x through y and z enters and leaves an ellipsoid, if it meets it. */
export function chordsOf(part: Solid): (y: number, z: number) => readonly [number, number] | undefined {
  const axes: Triple[] = axesOf(part);
  const form = (i: number, j: number) =>
    axes.reduce((sum, axis, index) => sum + (axis[i] * axis[j]) / (part.size[index] / 2) ** 2, 0);
  const [xx, xy, xz, yy, yz, zz] = [form(0, 0), form(0, 1), form(0, 2), form(1, 1), form(1, 2), form(2, 2)];
  const [centreX, centreY, centreZ] = part.centre;
  return (lineY, lineZ) => {
    const y = lineY - centreY;
    const z = lineZ - centreZ;
    const middle = -(xy * y + xz * z) / xx;
    const halfSquared = middle * middle - (yy * y * y + 2 * yz * y * z + zz * z * z - 1) / xx;
    if (halfSquared <= 0) return undefined;
    return [centreX + middle - Math.sqrt(halfSquared), centreX + middle + Math.sqrt(halfSquared)];
  };
}
