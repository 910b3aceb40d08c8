import { defineTask } from '../../../compute/task';
import { bicubic } from '../../../math/interpolation';
import { seededRandom } from '../../../math/random';
import { norm } from '../../../math/vectors';
import { positionAt, type Triple, withSlices } from '../../../model/grid';
import type { Range } from '../../../model/range';
import type { RawView } from '../../raw-data';
import { filmView } from '../../shared/wave-film';
import { frameTime, hasSourceData } from '../derivatives';
import { type DropletSetup, distanceBetween, placeOfNode, unit, windowOf } from '../droplet';
import { dropletParameters } from '../parameters';
import type { DropletControls } from './controls';
import { sampleOver, sourceAt } from './sources';
import { rasterOf, signalAt, type Tables } from './tables';

export function setupOf(controls: DropletControls): DropletSetup {
  const { soundSpeed, dropletSpeed, dropletRadius, receiver, recordStart, sourceDuration } = controls;
  return {
    soundSpeed,
    dropletSpeed,
    dropletRadius,
    receiver,
    recordStart,
    sourceDuration,
    timeStep: windowOf(controls) / controls.samples,
  };
}

interface Plane {
  readonly controls: DropletControls;
  readonly tables: Tables;
  readonly slice: number;
}

/** What the receiver hears over time, with the droplet at a place. */
function hearing({ controls, tables }: Plane, place: Triple) {
  const { clock, direct } = tables;
  const distance = distanceBetween(place, controls.receiver);
  const [ringing, arrival] = [signalAt(tables, 'ringing', place), distance / controls.soundSpeed];
  return {
    arrival,
    direct: (time: number) => bicubic(direct, clock.count, 1, time / clock.step, 0),
    scattered: (time: number) => (time > arrival ? ringing(time - arrival) / distance : 0),
  };
}

/** As [y][x][sample]. */
export const recordPlane = defineTask('droplet-acoustic.record', (input: Plane & { seed: number }, context) => {
  const { controls, slice } = input;
  const { samples, noise, recordStart, raster } = controls;
  const [grid, { timeStep }, random] = [rasterOf(controls), setupOf(controls), seededRandom(input.seed, slice)];
  const count = raster[0] * raster[1];
  const traces = new Float32Array(count * samples);
  for (let node = 0; node < count; node++) {
    context.throwIfCancelled();
    const { direct, scattered } = hearing(input, placeOfNode(grid, slice * count + node));
    for (let sample = 0; sample < samples; sample++) {
      const time = recordStart + sample * timeStep;
      traces[node * samples + sample] =
        (direct(time) + scattered(time)) * (1 + (noise / 100) * (2 * random.uniform() - 1));
    }
  }
  return traces;
});

const filmPictures = 48;

function planeFilm({ controls, tables, slice }: Plane): RawView {
  const grid = withSlices(rasterOf(controls), { first: slice, end: slice + 1 });
  const count = grid.size[0] * grid.size[1];
  const interval = (1.3 * controls.sourceDuration) / filmPictures;
  const values = new Float32Array(filmPictures * count);
  for (let node = 0; node < count; node++) {
    const field = signalAt(tables, 'field', placeOfNode(grid, node));
    for (let picture = 0; picture < filmPictures; picture++) values[picture * count + node] = field(picture * interval);
  }
  return filmView(
    { grid, interval, values },
    { title: 'The wave in the droplet’s plane', lengthUnit: unit, timeUnit: unit },
  );
}

const traceSamples = 600;

/** For the middle of the plane. The ringing is far weaker than the direct sound, so it is magnified. */
function wholeTrace(plane: Plane): RawView {
  const { controls, slice } = plane;
  const end = controls.recordStart + windowOf(controls);
  const clock = { step: end / (traceSamples - 1), count: traceSamples };
  const heard = hearing(plane, [0, 0, positionAt(rasterOf(controls), 2, slice)]);
  const [direct, scattered] = [sampleOver(clock, heard.direct), sampleOver(clock, heard.scattered)];
  const gain = 10 ** Math.floor(Math.log10(norm(direct) / norm(scattered) || 1));
  return {
    kind: 'curves',
    title: 'The whole trace, with the arrival and the window',
    unit: '',
    x: { title: 't', unit, first: 0, ...clock },
    marks: [heard.arrival, controls.recordStart, end],
    series: [
      { label: 'Direct sound', values: Float32Array.from(direct) },
      { label: `Ringing × ${gain}`, values: Float32Array.from(scattered, (value) => gain * value) },
    ],
  };
}

export const drawScene = defineTask('droplet-acoustic.scene', (plane: Plane) =>
  plane.controls.shows === 'wave' ? planeFilm(plane) : wholeTrace(plane),
);

/** The source in the default frames, and 0 where the default method has no data. */
export const drawSource = defineTask(
  'droplet-acoustic.truth',
  ({ controls, slices, frame }: { controls: DropletControls; slices: Range; frame: number }) => {
    const { frames, halfWidth } = dropletParameters.parse({});
    const [grid, time] = [rasterOf(controls), frameTime(setupOf(controls), frames, frame)];
    const count = grid.size[0] * grid.size[1];
    return new Float32Array(count * (slices.end - slices.first)).map((_, index) => {
      const node = slices.first * count + index;
      return hasSourceData(grid, node, halfWidth) ? sourceAt(controls, placeOfNode(grid, node), time) : 0;
    });
  },
);
