import { groupOf, type Recipe } from '../model/recipe';
import type { Scan } from '../model/scan';
import type { Recommendation } from './instrument';
import { findInstrument } from './instruments';
import { poseProblem } from './problem';

export interface MethodAdvice {
  /** By the id of each method that does not fit the scan, why not. */
  readonly objections: Readonly<Record<string, string>>;

  readonly recommended: Recommendation;
}

/** Which methods fit a scan under a recipe, and which to take. The recipe's own method does not matter. */
export function adviseMethods(scan: Scan, recipe: Recipe): MethodAdvice {
  const instrument = findInstrument(scan.modality);
  const isCommon = (key: string) => instrument.methods.every((method) => key in method.parameters.shape);
  const common = Object.entries(recipe.settings).filter(([key]) => isCommon(key));
  const settings = { ...Object.fromEntries(common), setup: groupOf(recipe.settings, 'setup') };
  const { method: first, problem } = poseProblem(scan, { format: recipe.format, settings });

  const objections: Record<string, string> = {};
  for (const method of instrument.methods) {
    const objection = method.objection?.(problem.setup, scan);
    if (objection !== undefined) objections[method.id] = objection;
  }
  const fits = ({ method: id }: Recommendation) =>
    instrument.methods.some((method) => method.id === id) && !(id in objections);
  const recommended = instrument.recommend?.(problem).find(fits) ?? {
    method: first.id,
    reason: 'It is the usual method for such a scan.',
  };
  return { objections, recommended };
}
