import type { Work } from '../../compute/resources';
import { median } from '../../math/summaries';
import { InputError } from '../../model/errors';
import type { Scan } from '../../model/scan';
import { readArrays } from '../shared/arrays';
import { refuseUnfinished } from '../shared/frame-checks';
import { type Face, type Tank, type TankSetup, tankOf } from './tank';

const rules = {
  positions: { axes: ['receiver', 2], holds: 'the middle of each face' },
  normals: { axes: ['receiver', 2], holds: 'the outward unit normal of each face' },
  lengths: { axes: ['receiver'], holds: 'the length of each face' },
  sources: { axes: ['source'], holds: 'the numbers of the faces that fire, from 0' },
  response: { axes: ['time', 'receiver', 'source'], holds: 'the mean of the wave over each face, for each source' },
} as const;

export interface Echoes {
  readonly tank: Tank;
  readonly faces: readonly Face[];
  readonly sources: readonly number[];
  readonly timeStep: number;
  /** M: the drives last so many steps, and the record twice as many. */
  readonly steps: number;
  /** As [time][receiver][source], for the times 0 to 2M at least. */
  readonly response: Float64Array;
  readonly warnings: readonly string[];
}

const leastSamples = 7;

export async function readEchoes(scan: Scan, { timeStep }: TankSetup, work: Work): Promise<Echoes> {
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const { positions, normals, response } = values;
  const { path } = scan.source;
  refuseUnfinished(scan, lengths.time, 'samples');
  if (lengths.time < leastSamples)
    throw new InputError(`data.response of ${path} has ${lengths.time} samples. It needs at least ${leastSamples}.`);
  const faces = Array.from(
    values.lengths,
    (length, face): Face => ({
      length,
      middle: [positions[2 * face], positions[2 * face + 1]],
      normal: [normals[2 * face], normals[2 * face + 1]],
    }),
  );
  const sources = [...values.sources];
  if (sources.some((source) => !faces[source]) || new Set(sources).size < sources.length)
    throw new InputError(
      `data.sources of ${path} must name different faces, by whole numbers from 0 to ${faces.length - 1}.`,
    );
  const unused = lengths.time % 2 === 0 ? ['The method needs an odd number of samples, so the last is not used.'] : [];
  const steps = Math.floor((lengths.time - 1) / 2);
  const echoes = { tank: tankOf(faces, path), faces, sources, timeStep, steps, response };
  checkListening(echoes, path);
  return { ...echoes, warnings: [...warnings, ...unused] };
}

function checkListening({ faces, sources, response }: Omit<Echoes, 'warnings'>, path: string): void {
  const deaf = new Set(faces.keys());
  for (let index = 0; index < response.length && deaf.size > 0; index++)
    if (response[index] !== 0) deaf.delete(Math.floor(index / sources.length) % faces.length);
  if (deaf.size === 0) return;
  throw new InputError(
    `In data.response of ${path}, ${deaf.size} faces hear nothing, the first being ${[...deaf][0]}. ` +
      'The method needs the wave on the whole wall: mend them, or record for longer.',
  );
}

/** The sound speed at the firing faces. Just after a drive, the wave's integral over the wall is speed × length × dt. */
export function speedAtWall({ faces, sources, response, timeStep }: Echoes): number {
  const speeds = sources.map((source, column) => {
    const integral = faces.reduce(
      (sum, { length }, row) => sum + length * response[(faces.length + row) * sources.length + column],
      0,
    );
    return integral / (faces[source].length * timeStep);
  });
  return median(speeds);
}
