import * as three from 'three';
import type { Triple } from '../../../../src/model/grid';
import { paletteOf } from '../../colour-maps';
import type { TextureData } from '../data/texture-data';
import { type Quality, renderModes, type Scene, transferRangeOf, uniformsOf } from './scene';
import { fragmentShader, vertexShader } from './shaders';
import { lookUp } from './transfer-function';

const tableLength = 1024;

/** Draws scenes on a canvas. Its constructor throws where there is no WebGL 2. */
export class RayCaster {
  private readonly renderer: three.WebGLRenderer;
  private readonly material = new three.ShaderMaterial({
    vertexShader,
    fragmentShader,
    glslVersion: three.GLSL3,
    blending: three.NoBlending,
    depthTest: false,
  });
  private readonly screen = new three.Mesh(new three.PlaneGeometry(2, 2), this.material);
  private readonly tables = { transfer: colourTable(tableLength), palette: colourTable(256) };
  private volume?: { data: TextureData; voxels: three.Texture; peaks: three.Texture };

  constructor(canvas: HTMLCanvasElement) {
    const options = { alpha: true, depth: false, antialias: false, preserveDrawingBuffer: true };
    const context = canvas.getContext('webgl2', options) as WebGL2RenderingContext | null;
    if (!context) throw new Error('There is no WebGL 2.');
    this.renderer = new three.WebGLRenderer({ canvas, context, ...options });
    this.renderer.setClearColor(0, 0);
    this.screen.frustumCulled = false;
  }

  /** The most voxels that the graphics card takes along an axis. */
  get longestSide(): number {
    const context = this.renderer.getContext() as WebGL2RenderingContext;
    return context.getParameter(context.MAX_3D_TEXTURE_SIZE) ?? 256;
  }

  /** Resolves once the graphics card has finished. */
  async draw(scene: Scene, data: TextureData, quality: Quality): Promise<void> {
    const { voxels, peaks } = this.upload(data);
    this.fillTables(scene);
    const { uniforms, defines } = this.material;
    for (const [name, value] of Object.entries({
      ...uniformsOf(scene, data, quality),
      ...this.tables,
      voxels,
      peaks,
    })) {
      uniforms[name] = Object.assign(uniforms[name] ?? {}, { value });
    }
    const mode = renderModes.indexOf(scene.mode);
    if (defines.MODE !== mode) Object.assign(this.material, { defines: { MODE: mode }, needsUpdate: true });
    const { width, height } = this.renderer.domElement;
    if (width !== quality.width || height !== quality.height)
      this.renderer.setSize(quality.width, quality.height, false);
    this.renderer.render(this.screen, new three.Camera());
    await finished(this.renderer.getContext() as WebGL2RenderingContext);
  }

  dispose(): void {
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private upload(data: TextureData) {
    if (this.volume?.data === data) return this.volume;
    this.volume?.voxels.dispose();
    this.volume?.peaks.dispose();
    this.volume = {
      data,
      voxels: solidTexture(data.values, data.box.size),
      peaks: solidTexture(data.peaks, data.cells),
    };
    return this.volume;
  }

  private fillTables({ transfer, colourMap }: Scene): void {
    const [low, high] = transferRangeOf(transfer);
    fill(this.tables.transfer, (index) => {
      const { colour, opacity } = lookUp(transfer, low + ((high - low) * index) / (tableLength - 1));
      return [...colour.map((byte) => byte / 255), opacity ** 3];
    });
    const palette = paletteOf(colourMap);
    fill(this.tables.palette, (index) => [...[0, 1, 2].map((channel) => palette[3 * index + channel] / 255), 1]);
  }
}

const smoothHalves = { type: three.HalfFloatType, minFilter: three.LinearFilter, magFilter: three.LinearFilter };

function colourTable(length: number): three.DataTexture {
  return Object.assign(new three.DataTexture(new Uint16Array(4 * length), length, 1), smoothHalves);
}

function fill(table: three.DataTexture, colourAt: (index: number) => number[]): void {
  for (let index = 0; index < table.image.width; index++) {
    table.image.data?.set(colourAt(index).map(three.DataUtils.toHalfFloat), 4 * index);
  }
  table.needsUpdate = true;
}

function solidTexture(halves: Uint16Array, size: Triple): three.Data3DTexture {
  const settings = { ...smoothHalves, format: three.RedFormat, unpackAlignment: 1, needsUpdate: true };
  return Object.assign(new three.Data3DTexture(halves, ...size), settings);
}

async function finished(context: WebGL2RenderingContext): Promise<void> {
  const fence = context.fenceSync(context.SYNC_GPU_COMMANDS_COMPLETE, 0);
  if (!fence) return;
  context.flush();
  while (context.clientWaitSync(fence, 0, 0) === context.TIMEOUT_EXPIRED) {
    await new Promise((resolve) => setTimeout(resolve, 4));
  }
  context.deleteSync(fence);
}
