// The entry point of the process that holds the GPU outside Electron, through Dawn.
import { hostGpu } from './host';

/** It is optional, and has binaries of its own, so it is neither bundled nor needed for the types. */
const dawnPackage = 'webgpu';
/** Dawn shuts down when this is collected. */
let instance: GPU | undefined;

async function loadDawn(): Promise<GPU | undefined> {
  const dawn: { create(flags: string[]): GPU } = await import(dawnPackage).catch(() => {
    throw new Error(`the optional package "${dawnPackage}" is not installed, or does not run on this system`);
  });
  instance = dawn.create([]);
  return instance;
}

process.on(
  'message',
  hostGpu(loadDawn, (reply) => process.send?.(reply)),
);
process.on('disconnect', () => process.exit());
