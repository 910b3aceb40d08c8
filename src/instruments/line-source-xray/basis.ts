// The functions Ψₙ(α) = (a polynomial of degree n) · e^α, orthonormal along the rail (Section 3.2).
import {
  type Matrix,
  matrixFromRows,
  matrixOf,
  product,
  productWithTranspose,
  rowOf,
  transposed,
} from '../../math/dense/matrix';
import { orthonormaliseRows } from '../../math/dense/solve';
import { gaussLegendre, legendre, onPieces, type Quadrature } from '../../math/quadrature';

/** Lengths are scaled so that the rail runs from minus this to plus this. The basis and the ε values hold for it alone. */
export const halfRail = 3.5;

export interface Basis extends Quadrature {
  readonly terms: number;
  /** Ψ and Ψ′ at the rule's nodes, as [term][node]. */
  readonly values: Matrix;
  readonly slopes: Matrix;
  /** Ψ at any places, as [term][place]. */
  at(places: Float64Array): Matrix;
}

/** It starts from Legendre's polynomials, since plain powers would lose too many digits. */
export function railBasis(terms: number): Basis {
  const { nodes, weights } = gaussLegendre(4 * terms + 20, -halfRail, halfRail);
  const raw = rawFunctions(terms, nodes);
  const weighted = matrixOf(
    terms,
    nodes.length,
    (term, node) => rowOf(raw.values, term)[node] * Math.sqrt(weights[node]),
  );
  const { lower } = orthonormaliseRows(weighted);
  return {
    terms,
    nodes,
    weights,
    values: solveLower(lower, raw.values),
    slopes: solveLower(lower, raw.slopes),
    at: (places) => solveLower(lower, rawFunctions(terms, places).values),
  };
}

function rawFunctions(terms: number, places: Float64Array): { values: Matrix; slopes: Matrix } {
  const polynomials = Array.from(places, (place) => legendre(terms - 1, place / halfRail));
  const table = (entry: (term: number, place: number) => number) =>
    matrixOf(terms, places.length, (term, place) => entry(term, place) * Math.exp(places[place]));
  return {
    values: table((term, place) => polynomials[place].values[term]),
    slopes: table((term, place) => polynomials[place].values[term] + polynomials[place].slopes[term] / halfRail),
  };
}

/** L⁻¹ B */
function solveLower(lower: Matrix, rightSides: Matrix): Matrix {
  const rows: Float64Array[] = [];
  for (let term = 0; term < lower.rows; term++) {
    const factors = rowOf(lower, term);
    rows.push(
      rowOf(rightSides, term).map(
        (value, i) => rows.reduce((rest, row, k) => rest - factors[k] * row[i], value) / factors[term],
      ),
    );
  }
  return matrixFromRows(rows);
}

const pointsBetweenSources = 4;

/**
 * A function that turns readings, as [source][element], into their coefficients, as [element][term] (5.5).
 *
 * Readings are taken as linear between evenly spread sources. The trapezoid rule would ruin the image, since Ψ is steep at the ends.
 */
export function expansionOver(basis: Basis, sources: number): (readings: Matrix) => Matrix {
  const step = (2 * halfRail) / (sources - 1);
  const stops = Array.from({ length: sources }, (_, source) => source * step - halfRail);
  const { nodes, weights } = onPieces(gaussLegendre(pointsBetweenSources), stops);
  const hats = matrixOf(
    sources,
    nodes.length,
    (source, node) => weights[node] * Math.max(0, 1 - Math.abs(nodes[node] - stops[source]) / step),
  );
  const coefficients = productWithTranspose(hats, basis.at(nodes));
  return (readings) => product(transposed(readings), coefficients);
}
