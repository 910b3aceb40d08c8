import { z } from 'zod';

/** A control that is a number within a range, with its default. */
export const between = (least: number, most: number, usual: number) => z.number().min(least).max(most).default(usual);

export const count = (least: number, most: number, usual: number) => z.int().min(least).max(most).default(usual);
