import { addToBanded, bandedCholesky, createBanded } from '../../../math/banded';
import { erf } from '../../../math/special';
import { diffusionAt, layerAt, type Tissue } from './tissue';

export interface Lamp {
  readonly depth: number;
  readonly width: number;
  readonly power: number;
}

const cells = 40_000;

/** The photon density in each of many thin cells, and the light that leaves the front and the back. */
export function diffuseLight(tissue: Tissue, { depth, width, power }: Lamp) {
  const step = tissue.length / cells;
  const matrix = createBanded(cells, 1);
  /** From the middle of a cell to its side. A face adds 2 to it. */
  const resistances = new Float64Array(cells).map((_, cell) => step / (2 * diffusionAt(tissue, (cell + 0.5) * step)));
  for (let cell = 0; cell < cells; cell++) {
    addToBanded(matrix, cell, cell, step * layerAt(tissue, (cell + 0.5) * step).absorption);
    if (cell === 0) continue;
    const conductance = 1 / (resistances[cell - 1] + resistances[cell]);
    addToBanded(matrix, cell, cell, conductance);
    addToBanded(matrix, cell - 1, cell - 1, conductance);
    addToBanded(matrix, cell, cell - 1, -conductance);
  }
  const ends = [0, cells - 1].map((cell) => ({ cell, conductance: 1 / (2 + resistances[cell]) }));
  for (const { cell, conductance } of ends) addToBanded(matrix, cell, cell, conductance);
  const shoneUpTo = (border: number) => (power / 2) * erf((border * step - depth) / (width * Math.SQRT2));
  const density = bandedCholesky(matrix).solve(resistances.map((_, cell) => shoneUpTo(cell + 1) - shoneUpTo(cell)));
  return { density, readings: ends.map(({ cell, conductance }) => conductance * density[cell]) };
}
