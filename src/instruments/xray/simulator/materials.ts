import { readFileSync } from 'node:fs';
import { builtFile } from '../../../compute/built-file';
import { InputError } from '../../../model/errors';
import { suggest } from '../../../model/settings';

interface Element {
  readonly density: number;
  readonly edges: Readonly<Record<string, number>>;
  readonly energy: readonly number[];
  readonly total: readonly number[];
  readonly photo: readonly number[];
}

interface Table {
  readonly elements: Readonly<Record<string, Element>>;
  readonly materials: Readonly<Record<string, Mixture>>;
}

interface Mixture {
  /** g/cm³ */
  readonly density: number;
  readonly massFractions: Readonly<Record<string, number>>;
}

/** The energies that the table covers, in keV. */
export const tabulatedEnergies = { least: 1, most: 450 } as const;

let loaded: Table | undefined;

/** See `assets/attenuation.md` for its source. */
function table(): Table {
  loaded ??= JSON.parse(readFileSync(builtFile('..', 'assets', 'attenuation.json'), 'utf8')) as Table;
  return loaded;
}

function mixtureOf(material: string): Mixture {
  const { elements, materials } = table();
  if (Object.hasOwn(materials, material)) return materials[material];
  if (Object.hasOwn(elements, material))
    return { density: elements[material].density, massFractions: { [material]: 1 } };
  const advice = suggest(material, Object.keys(materials));
  throw new InputError(
    `There is no material called "${material}". ${advice} An element goes by its symbol, such as Al.`,
  );
}

/** The usual density of a mixture or an element, in g/cm³. */
export const densityOf = (material: string): number => mixtureOf(material).density;

/** The energies in keV at which a material's attenuation jumps. */
export const edgesOf = (material: string): number[] =>
  Object.keys(mixtureOf(material).massFractions).flatMap((symbol) => Object.values(table().elements[symbol].edges));

/** The K edge of an element in keV. Nothing for any other name. */
export function kEdgeOf(symbol: string): number | undefined {
  const { elements } = table();
  return Object.hasOwn(elements, symbol) ? elements[symbol].edges.K : undefined;
}

/** All that removes a photon from its ray, or the photoelectric effect alone. */
type Process = 'total' | 'photo';

/** The linear attenuation in 1/mm of a mixture or an element at its usual density, for an energy in keV. */
export function attenuationOf(material: string, energy: number, process: Process = 'total'): number {
  const { least, most } = tabulatedEnergies;
  if (!(energy >= least && energy <= most)) {
    throw new InputError(`Attenuation is known from ${least} to ${most} keV, not at ${energy} keV.`);
  }
  const { density, massFractions } = mixtureOf(material);
  let perMass = 0;
  for (const [symbol, fraction] of Object.entries(massFractions)) {
    perMass += fraction * massAttenuation(table().elements[symbol], energy, process);
  }
  return (perMass * density) / 10;
}

/** Interpolates log-log. An edge is listed twice, so the last interval that starts at or below the energy is the one. */
function massAttenuation(element: Element, energy: number, process: Process): number {
  const { energy: energies, [process]: values } = element;
  let low = 0;
  while (low < energies.length - 2 && energies[low + 1] <= energy) low++;
  const share = Math.log(energy / energies[low]) / Math.log(energies[low + 1] / energies[low]);
  return values[low] * (values[low + 1] / values[low]) ** share;
}
