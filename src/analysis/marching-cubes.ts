import type { Block } from './blocks';

/** Corner c of a cube lies at (c & 1, c >> 1 & 1, c >> 2). An edge is a pair of corners, the lower first. */
type Edge = readonly [number, number];

/** The corners of each face, anticlockwise as seen from outside the cube. */
const faces = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

/**
 * The loops that the surface cuts from a cube, given its inside corners as bits.
 *
 * On each face the cut goes from where the boundary enters the material to where it next leaves. That rule looks at
 * the face alone, so the two cubes that share it agree, and the surface has no holes.
 */
function loopsOf(inside: number): Edge[][] {
  const isInside = (corner: number) => (inside >> corner) % 2 === 1;
  const codeOf = (a: number, b: number) => 8 * Math.min(a, b) + Math.max(a, b);
  const next = new Map<number, number>();
  for (const face of faces) {
    const corner = (index: number) => face[index % 4];
    for (let entry = 0; entry < 4; entry++) {
      if (isInside(corner(entry)) || !isInside(corner(entry + 1))) continue;
      let exit = entry + 1;
      while (isInside(corner(exit + 1))) exit++;
      next.set(codeOf(corner(entry), corner(entry + 1)), codeOf(corner(exit), corner(exit + 1)));
    }
  }
  const loops: Edge[][] = [];
  for (const start of next.keys()) {
    const loop: Edge[] = [];
    for (let code: number | undefined = start; code !== undefined && next.has(code); ) {
      const following = next.get(code);
      loop.push([code >> 3, code & 7]);
      next.delete(code);
      code = following;
    }
    loops.push(loop);
  }
  return loops;
}

/** The loop as triangles about a vertex from which no diagonal lies in a face, where it would meet a neighbour's. */
function fanOf(loop: readonly Edge[]): Edge[] {
  const shareFace = (a: Edge, b: Edge) => faces.some((face) => [...a, ...b].every((corner) => face.includes(corner)));
  const turns = loop.map((_, first) => [...loop.slice(first), ...loop.slice(0, first)]);
  const [hub, ...rest] = turns.find((turn) => !turn.slice(2, -1).some((edge) => shareFace(turn[0], edge))) ?? loop;
  return rest.slice(1).flatMap((edge, index) => [hub, rest[index], edge]);
}

let triangleTable: Edge[][] | undefined;

/** Keeps a vertex off the voxel centres, where several would fall together into triangles with no area. */
const cornerGap = 1e-3;

/**
 * The surface at which a block crosses a threshold (Lorensen and Cline, 1987), as x, y and z of three vertices for
 * each triangle, in voxel indices. Triangles run anticlockwise as seen from the darker side.
 *
 * Next to a value that is not finite, the surface lies halfway.
 */
export function marchCubes({ start, size, values }: Block, threshold: number): number[] {
  triangleTable ??= Array.from({ length: 256 }, (_, inside) => loopsOf(inside).flatMap(fanOf));
  const [columns, rows, slices] = size;
  const offsets = Array.from({ length: 8 }, (_, c) => (c & 1) + ((c >> 1) & 1) * columns + (c >> 2) * columns * rows);
  const vertices: number[] = [];
  for (let z = 0; z < slices - 1; z++) {
    for (let y = 0; y < rows - 1; y++) {
      for (let x = 0, at = (z * rows + y) * columns; x < columns - 1; x++, at++) {
        let inside = 0;
        for (let corner = 0; corner < 8; corner++) if (values[at + offsets[corner]] >= threshold) inside |= 1 << corner;
        if (inside === 0 || inside === 255) continue;
        for (const [from, to] of triangleTable[inside]) {
          const [near, far] = [values[at + offsets[from]], values[at + offsets[to]]];
          const exact = Number.isFinite(far - near) ? (threshold - near) / (far - near) : 0.5;
          const share = Math.min(1 - cornerGap, Math.max(cornerGap, exact));
          const along = (bit: number) => (from & bit ? 1 : to & bit ? share : 0);
          vertices.push(start[0] + x + along(1), start[1] + y + along(2), start[2] + z + along(4));
        }
      }
    }
  }
  return vertices;
}
