import { z } from 'zod';
import type { Triple } from '../../../../model/grid';
import { type Solid, solidShapes } from '../../../shared/solid';

/** A solid of a named material. A later piece displaces the earlier ones, unless it adds to them. */
export interface Piece extends Solid {
  /** A name from the attenuation table, or `void`. */
  readonly material: string;
  /** g/cm³, if not the material's usual. It may be negative for a piece that adds. */
  readonly density?: number;
  readonly adds?: boolean;
}

const triple = (entry: z.ZodNumber) => z.tuple([entry, entry, entry]);
const coordinate = z.number().min(-1e5).max(1e5);

export const pieceSchema = z
  .strictObject({
    shape: z.enum(solidShapes),
    centre: triple(coordinate).default([0, 0, 0]),
    size: triple(coordinate.min(1e-6)),
    rotation: triple(z.number()).optional(),
    material: z.string(),
    density: z.number().min(-30).max(30).optional(),
    adds: z.boolean().optional(),
  })
  .refine(({ density = 0, adds }) => density >= 0 || adds, {
    path: ['density'],
    message: 'only a piece that adds may have a negative density',
  });

const maker =
  (shape: Solid['shape']) =>
  (material: string, centre: Triple, size: Triple, more: Partial<Piece> = {}): Piece => ({
    shape,
    material,
    centre,
    size,
    ...more,
  });

export const ellipsoid = maker('ellipsoid');
export const cylinder = maker('cylinder');
export const box = maker('box');

export const ball = (material: string, centre: Triple, diameter: number): Piece =>
  ellipsoid(material, centre, [diameter, diameter, diameter]);

/** A round cylinder. */
export const rod = (material: string, centre: Triple, diameter: number, length: number, rotation?: Triple): Piece =>
  cylinder(material, centre, [diameter, diameter, length], { rotation });

/** A point by its distance from the z axis and its bearing in degrees. */
export function around(radius: number, degrees: number, height: number): Triple {
  return [radius * Math.cos((degrees * Math.PI) / 180), radius * Math.sin((degrees * Math.PI) / 180), height];
}

export const times = <T>(count: number, make: (index: number) => T | T[]): T[] =>
  Array.from({ length: count }, (_, index) => index).flatMap(make);
