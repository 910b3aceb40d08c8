import { z } from 'zod';
import type { Work } from '../compute/resources';
import { InputError } from '../model/errors';
import type { Readings } from '../model/readings';
import type { Settings } from '../model/recipe';
import { parseSettings, suggest } from '../model/settings';
import type { Instrument } from './instrument';
import type { Preset, Simulation } from './simulator';

export const seedSchema = z
  .int()
  .min(0)
  .max(2 ** 32 - 1)
  .default(1)
  .meta({
    title: 'Seed',
    description: 'The same seed and controls give the same scan',
    group: 'Scan',
    advanced: true,
  });

export function findPreset({ id: instrumentId, simulator }: Instrument, id: unknown): Preset {
  const preset = id === undefined ? simulator.presets[0] : simulator.presets.find((candidate) => candidate.id === id);
  if (preset) return preset;
  const ids = simulator.presets.map((candidate) => candidate.id);
  throw new InputError(`The ${instrumentId} simulator has no preset called "${id}". ${suggest(String(id), ids)}`);
}

/** Checks some settings, which are a `preset`, a `seed` and the controls that differ from it, and prepares their scan. */
export function prepareSimulation(instrument: Instrument, settings: Settings, work: Work): Promise<Simulation> {
  const { preset, ...changed } = settings;
  const { seed, ...controls } = parseSettings(
    instrument.simulator.controls.extend({ seed: seedSchema }),
    { ...findPreset(instrument, preset).controls, ...changed },
    { owner: `the ${instrument.id} simulator` },
  );
  return instrument.simulator.prepare(controls, Number(seed), { ...work, onProgress: undefined });
}

/** A simulation's frames in order, from `first` on. Each thread works one frame ahead. */
export async function* framesOf(simulation: Simulation, first: number, work: Work): AsyncGenerator<Readings> {
  const quiet = { ...work, onProgress: undefined };
  const ahead: Promise<Readings>[] = [];
  let next = first;
  for (let frame = first; frame < simulation.protocol.frames; frame++) {
    while (next < Math.min(simulation.protocol.frames, frame + work.pool.threads + 1)) {
      const exposing = simulation.expose(next++, quiet);
      // A failure is met when the frame's turn comes, or not at all if the scan stops first.
      exposing.catch(() => {});
      ahead.push(exposing);
    }
    work.signal.throwIfAborted();
    yield await ahead.splice(0, 1)[0];
  }
}
