import { z } from 'zod';

const pair = (entry: z.ZodNumber) => z.tuple([entry, entry]);

export const moduloSetupSchema = z.strictObject({
  beam: z.enum(['parallel']).default('parallel').meta({ title: 'Beam' }),
  pixel: pair(z.number().positive()).meta({
    title: 'Pixel',
    unit: 'mm',
    accepts: 'a width and a height, such as [0.2,0.2]',
  }),
  offset: pair(z.number()).default([0, 0]).meta({
    title: 'Detector offset',
    description: 'Where the middle of the detector lies',
    unit: 'mm',
    accepts: 'two numbers, such as [0.4,0]',
  }),
  bandwidth: z.number().positive().meta({
    title: 'Bandwidth',
    description: 'The cut-off of the low-pass filter before the converter',
    unit: 'rad/mm',
  }),
  threshold: z.number().positive().optional().meta({
    title: 'Threshold',
    description: 'The line integral at which the converter wraps. Only unlimited sampling and snapping need it',
  }),
});

export type ModuloSetup = z.infer<typeof moduloSetupSchema>;

/** In mm, along the detector. */
export const columnPosition = ({ pixel, offset }: ModuloSetup, columns: number, column: number): number =>
  offset[0] + (column - (columns - 1) / 2) * pixel[0];

export const oversamplingOf = ({ bandwidth, pixel }: ModuloSetup): number => Math.PI / (bandwidth * pixel[0]);

/** The radius of the disc that the detector covers in every view. */
export const coveredRadius = ({ pixel, offset }: ModuloSetup, columns: number): number =>
  ((columns - 1) / 2) * pixel[0] - Math.abs(offset[0]);

/** The direction of the detector's columns in a view, as radians from x. */
export const columnDirection = (degrees: number): number => ((degrees + 90) * Math.PI) / 180;
