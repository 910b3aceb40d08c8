import { z } from 'zod';
import type { Instrument } from '../../src/instruments/instrument';
import { seededRandom } from '../../src/math/random';

const beams = 16;
const offsets = Float64Array.from({ length: beams }, (_, beam) => (2 * beam + 1) / beams - 1);

const controls = z.strictObject({
  directions: z.int().min(1).max(360).default(12).meta({ title: 'Directions' }),
  dwell: z.number().min(0).max(10).default(0.02).meta({ title: 'Dwell time', unit: 's' }),
});

/** The least that an instrument with arrays of readings declares: parallel beams that turn about a disc of radius ½. */
export const ringInstrument: Instrument = {
  id: 'ring',
  title: 'Ring',
  summary: 'Chords of a disc.',
  setup: z.strictObject({ radius: z.number() }),
  methods: [],
  simulator: {
    controls,
    presets: [{ id: 'bench', title: 'Bench ring', summary: 'Sixteen beams on a turntable.', controls: {} }],
    tasks: [],
    prepare: async ({ directions, dwell }: z.infer<typeof controls>, seed) => ({
      protocol: {
        modality: 'ring',
        setup: { radius: 1 },
        frames: directions,
        secondsPerFrame: dwell,
        monitor: { array: 'chords', frameTitle: 'Direction', historyTitle: 'Sinogram', axisTitle: 'Beam', unit: 'm' },
      },
      figures: [{ title: 'Beam pitch', value: 2 / beams, unit: 'm' }],
      warnings: [],
      rig: [
        { role: 'object', shape: 'cylinder', centre: [0, 0, 0], size: [1, 1, 0.2] },
        {
          role: 'beam',
          mount: 'table',
          shape: 'rays',
          lines: Array.from(offsets, (y) => [
            [-1, y, 0],
            [1, y, 0],
          ]),
        },
      ],
      poses: (frame) => ({ table: { turn: (180 * frame) / directions, shift: [0, 0, 0] } }),
      calibrate: async () => ({ offsets: { shape: [beams], values: offsets } }),
      expose: async (frame) => {
        const random = seededRandom(seed, frame);
        const values = offsets.map((y) => 2 * Math.sqrt(Math.max(0, 0.25 - y * y)) + 0.01 * random.normal());
        return { chords: { shape: [beams], values } };
      },
      truth: {
        header: {
          grid: { size: [4], spacing: [0.25], centre: [0.5] },
          lengthUnit: 'm',
          quantity: 'Density',
          valueUnit: '',
        },
        read: async () => Float32Array.of(1, 1, 0, 0),
      },
    }),
  },
};
