import { groupOf, type Recipe } from '../../src/model/recipe';
import type { ScanDescription } from '../../src/workbench/api/scan-description';
import { inWords, type JsonSchema } from '../controls/form/json-schema';
import { useFieldPlan } from './requests';
import { useRecipe, useScan } from './session';

type Method = ScanDescription['methods'][number];

/** The recipe's method, or else the one that the instrument recommends for the scan. */
export function useMethod(): Method {
  const { methods } = useScan().scan;
  const planned = useFieldPlan().value?.header.provenance.recipe.method;
  const id = useRecipe().method ?? planned;
  return methods.find((method) => method.id === id) ?? methods[0];
}

export const parametersOf = (method: Method): Readonly<Record<string, JsonSchema>> =>
  (method.parameters as JsonSchema).properties ?? {};

/** The recipe with only the parameters that pass a test. Its setup and grid stay. */
export function keepingParameters(recipe: Recipe, isKept: (key: string) => boolean): Recipe {
  const kept = Object.entries(recipe.settings).filter(([key]) => key === 'setup' || key === 'grid' || isKept(key));
  return { ...recipe, settings: Object.fromEntries(kept) };
}

/** A setting by its full key, such as `centre` or `setup.sourceToAxis`, and the number or the pair that it now comes to. */
export function useSetting(key: string): { schema: JsonSchema; label: string; value?: number; pair?: number[] } {
  const { scan } = useScan();
  const { settings } = useRecipe();
  const found = useFieldPlan().value?.found ?? {};
  const parameters = parametersOf(useMethod());
  const name = key.replace(/^setup\./, '');
  const isSetup = name !== key;
  const schema = (isSetup ? (scan.setupSchema as JsonSchema).properties : parameters)?.[name] ?? {};
  const sources = isSetup ? [groupOf(settings, 'setup'), scan.setup] : [settings, found, scan.defaults];
  const candidates = [...sources.map((source) => source[name]), schema.default];
  const value = candidates.find((entry) => typeof entry === 'number');
  return { schema, label: schema.title ?? inWords(name), value, pair: candidates.find(Array.isArray) };
}
