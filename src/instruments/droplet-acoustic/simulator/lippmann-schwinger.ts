// The paper's reference (3.1): U + (χ/c₀²) ∫ Uₜₜ(y, t − |x − y|/c₀) / (4π |x − y|) dy = V, with χ = c₀²/c₁² − 1.
// It is solved frequency by frequency, for the part of U that depends on the radius alone. Lengths are in droplet radii.
import { type Complex, over, phasor, scaled, sine, times } from '../../../math/complex';
import { matrixFromRows, matrixOf, transposeTimesVector } from '../../../math/dense/matrix';
import { luSolver } from '../../../math/dense/solve';
import { gaussLegendre } from '../../../math/quadrature';
import { InputError } from '../../../model/errors';
import type { Droplet } from '../droplet';

const radii = gaussLegendre(15, 0, 1);
const cosines = gaussLegendre(12);

/**
 * The rule for ∫ u(|y|) / (4π |x − y|) dy over the unit ball, at a point x at some radius.
 * Polar coordinates about x remove the singularity. Each node gives its distance from x, and its own radius.
 */
export function newtonianRule(radius: number) {
  return [...cosines.nodes].flatMap((cosine, direction) => {
    const outward = radius * cosine;
    const toSurface = Math.sqrt(outward ** 2 + 1 - radius ** 2) - outward;
    return Array.from(radii.nodes, (share, step) => {
      const distance = share * toSurface;
      const weight = (cosines.weights[direction] / 2) * radii.weights[step] * toSurface * distance;
      return { distance, weight, radius: Math.sqrt(radius ** 2 + distance * (distance + 2 * outward)) };
    });
  });
}

/** The weights of Lagrange's polynomial through the Gauss radii. */
const interpolationAt = (radius: number) =>
  radii.nodes.map((own) =>
    radii.nodes.reduce((product, other) => (other === own ? product : (product * (radius - other)) / (own - other)), 1),
  );

const sinc = (angle: Complex) => over(sine(angle), angle);

export function lippmannSchwinger({
  soundSpeed,
  dropletSpeed,
  dropletRadius,
}: Droplet): (frequency: Complex) => Complex {
  const size = radii.nodes.length;
  const rules = [...radii.nodes].map(newtonianRule);
  const interpolations = rules.map((rule) => matrixFromRows(rule.map(({ radius }) => interpolationAt(radius))));
  return (frequency) => {
    const wavenumber = scaled(frequency, dropletRadius / soundSpeed);
    const contrast = scaled(times(wavenumber, wavenumber), (soundSpeed / dropletSpeed) ** 2 - 1);
    const scattering = rules.map((rule, row) => {
      const kernel = rule.map(({ distance, weight }) =>
        scaled(times(contrast, phasor(scaled(wavenumber, distance))), weight),
      );
      return [0, 1].map((part) =>
        transposeTimesVector(
          interpolations[row],
          Float64Array.from(kernel, (value) => value[part]),
        ),
      );
    });
    // A complex system as a real one, with the parts of each unknown side by side.
    const solve = luSolver(
      matrixOf(2 * size, 2 * size, (row, column) => {
        const entry = scattering[row >> 1][(row + column) % 2][column >> 1];
        return Number(row === column) - (row % 2 < column % 2 ? -entry : entry);
      }),
    );
    if (!solve) throw new InputError('The droplet’s integral equation is singular. Take model=exact.');
    const incident = [...radii.nodes].map((radius) => sinc(scaled(wavenumber, radius)));
    const inside = solve(Float64Array.from(incident.flat()));
    const radiated = incident.map((shell, node) =>
      scaled(
        times(shell, [inside[2 * node], inside[2 * node + 1]]),
        radii.weights[node] * radii.nodes[node] ** 2 * dropletRadius,
      ),
    );
    return times(
      contrast,
      radiated.reduce((sum, part) => [sum[0] + part[0], sum[1] + part[1]]),
    );
  };
}
