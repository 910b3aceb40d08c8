// WebGPU runs in a process of its own, so that a driver that crashes takes no job with it. These are its messages.

export interface Adapter {
  readonly name: string;
  readonly isSoftware: boolean;
  /** The most that a shader can reach in one buffer. */
  readonly bufferBytes: number;
}

/** Buffers are named, and hold floats. Places and lengths count floats. */
export type GpuRequest =
  | { readonly kind: 'open' }
  /** Makes a buffer of zeros, in place of any other of that name. */
  | { readonly kind: 'allocate'; readonly buffer: string; readonly length: number }
  | { readonly kind: 'write'; readonly buffer: string; readonly at: number; readonly values: Float32Array }
  | { readonly kind: 'read'; readonly buffer: string; readonly at: number; readonly length: number }
  | {
      readonly kind: 'run';
      readonly code: string;
      /** The contents of binding 0. The buffers follow it. */
      readonly uniforms: Uint32Array;
      readonly buffers: readonly string[];
      readonly workgroups: number;
    };

/** Each request gets one, in order. */
export interface GpuReply {
  readonly adapter?: Adapter;
  readonly values?: Float32Array;
  readonly fault?: string;
}

export interface GpuLink {
  send(request: GpuRequest): void;
  close(): void;
}

/** Starts the process. If that ends by itself, the listener gets a fault. */
export type ConnectGpu = (listener: (reply: GpuReply) => void) => GpuLink;
