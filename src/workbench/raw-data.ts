import type { Work } from '../compute/resources';
import { findInstrument } from '../instruments/instruments';
import { poseProblem } from '../instruments/problem';
import { InputError } from '../model/errors';
import type { Recipe } from '../model/recipe';
import type { Scan } from '../model/scan';

/** The raw-data views that a scan's instrument declares, under a recipe. */
export function rawDataOf(scan: Scan, recipe: Recipe, work: Work) {
  const { rawData, title } = findInstrument(scan.modality);
  if (!rawData) throw new InputError(`${title} declares no views of its raw data.`);
  const { problem } = poseProblem(scan, recipe);
  return {
    overview: () => rawData.overview(problem, work),
    frame: (index: number) => rawData.frame(problem, index, work),
  };
}
