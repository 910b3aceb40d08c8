type Point = readonly [x: number, y: number];

/** By the even-odd rule. The last corner joins the first. */
export function isInPolygon(corners: readonly Point[], x: number, y: number): boolean {
  let isInside = false;
  for (let index = 0, before = corners.length - 1; index < corners.length; before = index++) {
    const from = corners[index];
    const to = corners[before];
    if (from[1] > y !== to[1] > y && x < from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]))
      isInside = !isInside;
  }
  return isInside;
}

/**
 * The lines on which an image of [row][column] has some level, by marching squares, as fractional (column, row).
 * A closed line repeats its first point. Lines end at values that are not finite.
 */
export function contourLines(values: ArrayLike<number>, columns: number, level: number): Point[][] {
  // Edge 2n leads from sample n to the right, and edge 2n + 1 to the next row.
  const farEnd = (edge: number) => (edge >> 1) + (edge & 1 ? columns : 1);
  const next = new Map<number, number>();
  for (let sample = 0; sample < values.length - columns; sample++) {
    const corners = [sample, sample + 1, sample + columns + 1, sample + columns].map((corner) => values[corner]);
    if (sample % columns === columns - 1 || !corners.every(Number.isFinite)) continue;
    const edges = [2 * sample, 2 * sample + 3, 2 * (sample + columns), 2 * sample + 1];
    const isAbove = (corner: number) => corners[corner % 4] > level;
    for (const [side, edge] of edges.entries()) {
      if (isAbove(side) || !isAbove(side + 1)) continue;
      let exit = side + 1;
      while (isAbove(exit + 1)) exit++;
      next.set(edge, edges[exit % 4]);
    }
  }
  const crossing = (edge: number): Point => {
    const sample = edge >> 1;
    const share = (level - values[sample]) / (values[farEnd(edge)] - values[sample]);
    return [(sample % columns) + (edge & 1 ? 0 : share), Math.floor(sample / columns) + (edge & 1 ? share : 0)];
  };
  return chainsOf(next).map((chain) => chain.map(crossing));
}

/** Follows the links, first from the open ends and then round the loops. It uses them up. */
function chainsOf(next: Map<number, number>): number[][] {
  const reached = new Set(next.values());
  const openEnds = [...next.keys()].filter((key) => !reached.has(key));
  return [...openEnds, ...next.keys()].flatMap((start) => {
    const chain = [start];
    for (let link = next.get(start); link !== undefined; link = next.get(link)) {
      next.delete(chain[chain.length - 1]);
      chain.push(link);
    }
    return chain.length > 1 ? [chain] : [];
  });
}
