import { reachAlong, scaled, turned } from '../../shared/solid';
import type { XrayControls } from './controls';
import { attenuationOf, densityOf, edgesOf } from './materials';
import { jaw, sheppLogan, thorax } from './objects/anatomy';
import { battery, beads, casting, discs, qualityCylinder, waterCylinder } from './objects/parts';
import { type Piece, rod } from './objects/piece';
import { bandsOf, meanOver, type Spectrum, totalPhotons } from './spectrum';
import type { Absorption, Body } from './tracer';

type SolidName = Exclude<XrayControls['object'], 'smooth'>;

const builtIn: Record<SolidName, () => Piece[]> = {
  casting,
  'shepp-logan': sheppLogan,
  thorax,
  battery,
  jaw,
  discs,
  'qa-cylinder': qualityCylinder,
  beads,
  water: waterCylinder,
};

const bandCount = 24;

/** Solids in a given beam. It is plain data, for the workers. */
export interface SolidObject {
  readonly kind: 'solids';
  readonly bodies: readonly Body[];
  readonly absorption: Absorption;
  /** Each material's attenuation averaged over the spectrum, in 1/mm. */
  readonly meanAttenuation: readonly number[];
}

export const builtInPieces = ({ object, size }: { object: SolidName; size: number }): Piece[] =>
  builtIn[object]().map((piece) => scaled(piece, size / 2));

/** The pieces with upright rods of metal in them, which reach halfway up and down the object. */
export function withMetal(pieces: readonly Piece[], { metal, metalPieces = [] }: XrayControls): Piece[] {
  const reach = Math.max(...pieces.flatMap((piece) => [1, -1].map((way) => reachAlong(piece, [0, 0, way]))));
  return [...pieces, ...metalPieces.map(([x, y, diameter]) => rod(metal, [x, y, 0], diameter, reach))];
}

export function solidObject(pieces: readonly Piece[], spectrum: Spectrum): SolidObject {
  const materials = [...new Set(pieces.map(({ material }) => material))].filter((material) => material !== 'void');
  if (materials.length === 0) materials.push('air');
  const bodies = pieces.map(({ material, density, adds = false, ...solid }) => {
    if (material === 'void') return { ...solid, material: 0, density: 0, adds };
    const usual = densityOf(material);
    return { ...solid, material: materials.indexOf(material), density: (density ?? usual) / usual, adds };
  });
  const bands = bandsOf(spectrum, bandCount, materials.flatMap(edgesOf));
  const meanOf = (material: string, photons: Spectrum) =>
    meanOver(photons, (energy) => attenuationOf(material, energy));
  const inBands = totalPhotons(bands.flat());
  const absorption = {
    weights: bands.map((band) => totalPhotons(band) / inBands),
    attenuation: materials.map((material) => bands.map((band) => meanOf(material, band))),
  };
  return { kind: 'solids', bodies, absorption, meanAttenuation: materials.map((name) => meanOf(name, spectrum)) };
}

/** How far matter reaches from the z axis (within 0.1 %), and down along it, in mm. */
export function extentOf(bodies: readonly Body[]): { radius: number; bottom: number } {
  const matter = bodies.filter(({ density }) => density > 0);
  const bearings = Array.from({ length: 72 }, (_, step) => turned([1, 0, 0], [0, 0, 5 * step]));
  const radii = matter.map((body) => Math.max(...bearings.map((bearing) => reachAlong(body, bearing))));
  return { radius: Math.max(0, ...radii), bottom: -Math.max(0, ...matter.map((body) => reachAlong(body, [0, 0, -1]))) };
}
