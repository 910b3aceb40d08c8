export const workgroupSize = 64;

/** A compute shader in WGSL, with the names of what it takes. */
export interface Shader<Parameter extends string> {
  readonly code: string;
  readonly parameters: readonly Parameter[];
  readonly buffers: readonly string[];
}

interface ShaderParts<Parameter> {
  /** Floats, which the source finds in `given`. Whole numbers are exact up to 2²⁴. */
  readonly parameters: readonly Parameter[];
  readonly reads: readonly string[];
  readonly writes: string;
  /** Defines `fn compute(index: u32)`. */
  readonly source: string;
}

/** Adds the bindings, and an entry point that runs `compute` for one stretch of the indices. */
export function defineShader<const Parameter extends string>(parts: ShaderParts<Parameter>): Shader<Parameter> {
  const { parameters, reads, writes, source } = parts;
  const buffers = [...reads, writes];
  const bindings = buffers.map(
    (name, index) =>
      `@group(0) @binding(${index + 1}) var<storage, ${name === writes ? 'read_write' : 'read'}> ${name}: array<f32>;`,
  );
  const code = `
    struct Given { firstIndex: u32, endIndex: u32, ${parameters.map((name) => `${name}: f32`).join(', ')} }
    @group(0) @binding(0) var<uniform> given: Given;
    ${bindings.join('\n')}
    ${source}
    @compute @workgroup_size(${workgroupSize})
    fn main(@builtin(global_invocation_id) id: vec3<u32>) {
      if (given.firstIndex + id.x < given.endIndex) { compute(given.firstIndex + id.x); }
    }`;
  return { code, parameters, buffers };
}
