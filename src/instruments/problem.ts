import { InputError } from '../model/errors';
import { groupOf, type Recipe, type Settings } from '../model/recipe';
import type { Scan } from '../model/scan';
import { gridSettingsSchema, parseSettings, suggest } from '../model/settings';
import type { Instrument, Method, Problem } from './instrument';
import { findInstrument } from './instruments';

/** Lays a recipe over a scan, picks the method, and checks every setting. */
export function poseProblem(scan: Scan, recipe: Recipe): { method: Method; problem: Problem } {
  const instrument = findInstrument(scan.modality);
  const { setup: _setup, grid: _grid, ...given } = recipe.settings;
  const setup = parseSettings(
    instrument.setup,
    { ...scan.setup, ...groupOf(recipe.settings, 'setup') },
    { prefix: 'setup.', owner: `the ${instrument.id} instrument` },
  );
  const grid = parseSettings(gridSettingsSchema, groupOf(recipe.settings, 'grid'), {
    prefix: 'grid.',
    owner: 'the grid',
  });
  const method = chooseMethod(instrument, recipe.method, (candidate) => candidate.objection?.(setup, scan));
  refuseSettingsOfOthers(instrument, method, given);
  const parameters = parseSettings(method.parameters, { ...defaultsFor(method, scan), ...given }, { owner: method.id });
  return { method, problem: { scan, setup, grid: { ...scan.grid, ...grid }, parameters, given: recipe.settings } };
}

function refuseSettingsOfOthers({ methods }: Instrument, method: Method, given: Settings): void {
  for (const key of Object.keys(given)) {
    const owners = methods.filter((candidate) => Object.hasOwn(candidate.parameters.shape, key));
    if (owners.length === 0 || owners.includes(method)) continue;
    throw new InputError(
      `${key} does not apply to ${method.id}. Leave it out, or use ${owners.map(({ id }) => id).join(', ')}.`,
    );
  }
}

function defaultsFor(method: Method, scan: Scan): Settings {
  return Object.fromEntries(Object.entries(scan.defaults).filter(([key]) => key in method.parameters.shape));
}

function chooseMethod(
  { id: instrumentId, methods }: Instrument,
  id: string | undefined,
  objectionOf: (method: Method) => string | undefined,
): Method {
  const fitting = methods.find((candidate) => objectionOf(candidate) === undefined);
  const method = id === undefined ? (fitting ?? methods[0]) : methods.find((candidate) => candidate.id === id);
  if (!method) {
    const ids = methods.map((candidate) => candidate.id);
    throw new InputError(`The ${instrumentId} instrument has no method called "${id}". ${suggest(id ?? '', ids)}`);
  }
  const objection = objectionOf(method);
  if (objection === undefined) return method;
  throw new InputError(`${method.id} does not fit this scan: ${objection}${fitting ? ` Use ${fitting.id}.` : ''}`);
}
