// The only code that calls WebGPU. It runs under Dawn for the command line, and in a hidden window of the desktop app.
import { assertNever, messageOf } from '../../model/errors';
import type { Adapter, GpuReply, GpuRequest } from './protocol';

/** The values of `GPUBufferUsage` and `GPUMapMode`, which are no globals under Dawn. */
const usage = { mapRead: 1, copySource: 4, copyDestination: 8, uniform: 64, storage: 128 };
const mapModeRead = 1;
const floatBytes = Float32Array.BYTES_PER_ELEMENT;

/** Gives the function that takes the requests. They are carried out and answered one after another. */
export function hostGpu(findGpu: () => Promise<GPU | undefined>, reply: (reply: GpuReply) => void) {
  let session: Session | undefined;
  let queue = Promise.resolve();

  async function answer(request: GpuRequest): Promise<GpuReply> {
    if (request.kind !== 'open') return session ? session.answer(request) : { fault: 'it is not open' };
    const adapter = await (await findGpu())?.requestAdapter({ powerPreference: 'high-performance' });
    if (!adapter) return { fault: 'WebGPU finds no graphics adapter' };
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
    void device.lost.then(({ message }) => reply({ fault: `the device was lost: ${message}` }));
    session = new Session(device);
    return { adapter: describe(adapter) };
  }

  return (request: GpuRequest): void => {
    queue = queue.then(() => answer(request)).then(reply, (error: unknown) => reply({ fault: messageOf(error) }));
  };
}

/** Chromium 114 has no `info` yet, and tells of software on the adapter itself. */
function describe(adapter: GPUAdapter & { readonly isFallbackAdapter?: boolean }): Adapter {
  const { info, limits } = adapter;
  return {
    name: info?.description || info?.device || info?.vendor || 'the GPU',
    isSoftware: info?.isFallbackAdapter ?? adapter.isFallbackAdapter ?? false,
    bufferBytes: Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize),
  };
}

type Request<Kind> = Extract<GpuRequest, { kind: Kind }>;

class Session {
  private readonly buffers = new Map<string, GPUBuffer>();
  private readonly pipelines = new Map<string, GPUComputePipeline>();

  constructor(private readonly device: GPUDevice) {}

  /** WebGPU skips a faulty call in silence, which would leave a plausible image. So each request is checked. */
  async answer(request: Exclude<GpuRequest, Request<'open'>>): Promise<GpuReply> {
    const filters = ['out-of-memory', 'internal', 'validation'] as const;
    for (const filter of filters) this.device.pushErrorScope(filter);
    const values = await this.carryOut(request);
    const errors = await Promise.all(filters.map(() => this.device.popErrorScope()));
    const error = errors.reverse().find((candidate) => candidate !== null);
    return error ? { fault: error.message.trim().split('\n')[0] } : { values };
  }

  private async carryOut(request: Exclude<GpuRequest, Request<'open'>>): Promise<Float32Array | undefined> {
    switch (request.kind) {
      case 'allocate':
        this.allocate(request);
        return undefined;
      case 'write':
        this.device.queue.writeBuffer(this.bufferOf(request.buffer), floatBytes * request.at, request.values);
        return this.submit(() => {});
      case 'read':
        return this.read(request);
      case 'run':
        return this.run(request);
      default:
        return assertNever(request);
    }
  }

  private allocate({ buffer, length }: Request<'allocate'>): void {
    this.buffers.get(buffer)?.destroy();
    const uses = usage.storage | usage.copySource | usage.copyDestination;
    this.buffers.set(buffer, this.device.createBuffer({ size: floatBytes * length, usage: uses }));
  }

  private async read({ buffer, at, length }: Request<'read'>): Promise<Float32Array> {
    const size = floatBytes * length;
    const staging = this.device.createBuffer({ size, usage: usage.mapRead | usage.copyDestination });
    await this.submit((encoder) =>
      encoder.copyBufferToBuffer(this.bufferOf(buffer), floatBytes * at, staging, 0, size),
    );
    await staging.mapAsync(mapModeRead);
    const values = new Float32Array(staging.getMappedRange()).slice();
    staging.unmap();
    staging.destroy();
    return values;
  }

  private async run({ code, uniforms, buffers, workgroups }: Request<'run'>): Promise<undefined> {
    const { device } = this;
    const pipeline = this.pipelineOf(code);
    const record = device.createBuffer({ size: uniforms.byteLength, usage: usage.uniform | usage.copyDestination });
    device.queue.writeBuffer(record, 0, uniforms);
    const bound = [record, ...buffers.map((name) => this.bufferOf(name))];
    const entries = bound.map((buffer, binding) => ({ binding, resource: { buffer } }));
    await this.submit((encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(workgroups);
      pass.end();
    });
    record.destroy();
  }

  private async submit(encode: (encoder: GPUCommandEncoder) => void): Promise<undefined> {
    const encoder = this.device.createCommandEncoder();
    encode(encoder);
    this.device.queue.submit([encoder.finish()]);
    await this.device.queue.onSubmittedWorkDone();
  }

  private pipelineOf(code: string): GPUComputePipeline {
    const { device } = this;
    const pipeline =
      this.pipelines.get(code) ??
      device.createComputePipeline({
        layout: 'auto',
        compute: { module: device.createShaderModule({ code }), entryPoint: 'main' },
      });
    this.pipelines.set(code, pipeline);
    return pipeline;
  }

  private bufferOf(name: string): GPUBuffer {
    const buffer = this.buffers.get(name);
    if (!buffer) throw new Error(`There is no buffer called ${name}.`);
    return buffer;
  }
}
