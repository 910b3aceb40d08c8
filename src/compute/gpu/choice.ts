import { InputError } from '../../model/errors';
import type { Work } from '../resources';
import { connectDawn, mayHaveCard } from './dawn-link';
import { Gpu, GpuFault } from './gpu';

/** The same small piece of made-up work, for either device. */
export interface Trial {
  readonly updates: number;
  run(gpu?: Gpu): Promise<Float32Array>;
}

/** What a job would give the GPU to do. */
export interface GpuDemand {
  /** Interpolations, each about as slow on the CPU as an update of the cone kernel. */
  readonly updates: number;
  /** To the GPU and back. */
  readonly movedBytes: number;
  /** The floats of the largest array that cannot be split, such as one slice. */
  readonly leastBufferLength: number;
  /** A trial of the job's kind, on a grid of about that side. */
  trial(side: number): Trial;
}

/** Less than this takes a thread a few seconds, which opening and trying a GPU would not win back. */
const leastUpdatesPerThread = 1e10;
const trialSides = { agreement: 24, speed: 160 };
/** The relative difference that rounding explains. */
const tolerance = 1e-3;
/** A prediction from a short trial is rough, so the GPU must win clearly. */
const leastGain = 1.25;

/**
 * Runs a job with the GPU if the choice of device and a trial say so, and else without. It gives the job's warnings.
 * The job itself goes on with the CPU when a call to the GPU fails.
 */
export async function withChosenGpu(
  demand: GpuDemand,
  work: Work,
  run: (gpu?: Gpu) => Promise<readonly string[]>,
): Promise<string[]> {
  const gpu = await chooseGpu(demand, work);
  if (!gpu) return [...(await run())];
  try {
    work.onGpu?.(gpu.adapter.name);
    const warnings = await run(gpu);
    const fallback = gpu.fault && `The GPU failed: ${gpu.fault.message}. The CPU did the rest, so nothing is missing.`;
    return fallback ? [...warnings, fallback] : [...warnings];
  } finally {
    gpu.close();
  }
}

async function chooseGpu(demand: GpuDemand, work: Work): Promise<Gpu | undefined> {
  const { device = 'cpu', connectGpu = connectDawn, signal } = work;
  if (device === 'cpu' || (device === 'auto' && !isWorthTrying(demand, work))) return undefined;
  let gpu: Gpu | undefined;
  try {
    gpu = await Gpu.open(connectGpu, signal);
    if (device === 'auto' && gpu.adapter.isSoftware) throw new GpuFault('it is only software');
    if (demand.leastBufferLength > gpu.bufferLength) throw new GpuFault('one slice or view is too large for it');
    await timeTrial(gpu, demand.trial(trialSides.agreement));
    if (device === 'auto' && (await predictGain(gpu, demand)) < leastGain) throw new GpuFault('the CPU is as fast');
    return gpu;
  } catch (error) {
    gpu?.close();
    if (!(error instanceof GpuFault)) throw error;
    if (device === 'auto') return undefined;
    throw new InputError(`The GPU cannot be used: ${error.message}. Choose the device auto or cpu.`);
  }
}

function isWorthTrying({ updates }: GpuDemand, { pool, connectGpu }: Work): boolean {
  return updates >= leastUpdatesPerThread * pool.threads && (connectGpu !== undefined || mayHaveCard());
}

/** Computing and moving data are scaled apart, since a real job moves far less for each update than a trial does. */
async function predictGain(gpu: Gpu, demand: GpuDemand): Promise<number> {
  const trial = demand.trial(trialSides.speed);
  const { cpuSeconds, computingSeconds, secondsPerByte } = await timeTrial(gpu, trial);
  const scale = demand.updates / trial.updates;
  return (scale * cpuSeconds) / (scale * computingSeconds + demand.movedBytes * secondsPerByte);
}

/** It throws unless both devices give the same values. */
async function timeTrial(gpu: Gpu, trial: Trial) {
  const before = { ...gpu.spent };
  const actual = await trial.run(gpu);
  if (gpu.fault) throw gpu.fault;
  const started = performance.now();
  const expected = await trial.run();
  const cpuSeconds = (performance.now() - started) / 1000;
  if (!agree(actual, expected)) throw new GpuFault('in a trial its result differs from that of the CPU');
  const spentOn = (key: keyof typeof before) => gpu.spent[key] - before[key];
  const secondsPerByte = spentOn('movingSeconds') / spentOn('movedBytes');
  return { cpuSeconds, computingSeconds: spentOn('computingSeconds'), secondsPerByte };
}

function agree(actual: Float32Array, expected: Float32Array): boolean {
  let [errors, squares] = [0, 0];
  for (let i = 0; i < expected.length; i++) {
    errors += (actual[i] - expected[i]) ** 2;
    squares += expected[i] ** 2;
  }
  return errors <= tolerance ** 2 * squares;
}

/** Fills an array with uneven values around 0, by copying. The period is a prime, so no two rows are alike. */
export function fillWithPattern(values: Float32Array): Float32Array {
  const period = Float32Array.from({ length: 1009 }, (_, i) => Math.sin(i * i));
  for (let at = 0; at < values.length; at += period.length) values.set(period.subarray(0, values.length - at), at);
  return values;
}
