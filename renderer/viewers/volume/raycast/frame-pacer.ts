import { clamp } from '../../../../src/analysis/vectors';
import type { Quality } from './scene';

export interface Shot {
  readonly width: number;
  readonly height: number;
  /** While true, no sharp picture is drawn. */
  readonly isMoving: boolean;
  draw(quality: Quality): Promise<void>;
}

const settleMs = 160;
const draftMs = 35;
/** Where one ray for each pixel takes less than this, the sharp picture gets four. */
const fastMs = 120;

/**
 * Decides when to draw, and how well. A change gets a draft at once, as coarse as it must be to keep up. Once the
 * changes stop there is one sharp picture, and then nothing.
 */
export class FramePacer {
  private shot?: Shot;
  private wanted?: 'draft' | 'sharp';
  private isDrawing = false;
  private timer?: ReturnType<typeof setTimeout>;
  /** Rays across each pixel of a draft. */
  private draftScale = 0.4;
  private sharpMsPerRay = Number.POSITIVE_INFINITY;

  constructor(private readonly onSharp: (shot: Shot) => void) {}

  show(shot: Shot): void {
    this.stop();
    this.shot = shot;
    this.request('draft');
  }

  stop(): void {
    clearTimeout(this.timer);
    this.shot = undefined;
  }

  private request(kind: 'draft' | 'sharp'): void {
    this.wanted = kind;
    if (this.isDrawing) return;
    this.isDrawing = true;
    requestAnimationFrame(() => this.drawWanted());
  }

  private async drawWanted(): Promise<void> {
    const { shot } = this;
    const isSharp = this.wanted === 'sharp';
    this.wanted = undefined;
    const pixels = shot ? shot.width * shot.height : 0;
    const sharpScale = this.sharpMsPerRay * pixels < fastMs ? 2 : 1;
    const scale = isSharp ? Math.max(sharpScale, Math.min(devicePixelRatio, 2)) : this.draftScale;
    const started = performance.now();
    await shot?.draw({ width: Math.ceil(shot.width * scale), height: Math.ceil(shot.height * scale), isSharp });
    const elapsedMs = performance.now() - started;
    if (shot && isSharp) this.sharpMsPerRay = elapsedMs / (pixels * scale ** 2);
    else if (shot) this.adaptDraft(elapsedMs);
    this.isDrawing = false;
    if (this.wanted) this.request(this.wanted);
    else if (!shot || shot !== this.shot || shot.isMoving) return;
    else if (isSharp) this.onSharp(shot);
    else this.timer = setTimeout(() => this.request('sharp'), settleMs);
  }

  private adaptDraft(elapsedMs: number): void {
    if (elapsedMs > 1.5 * draftMs) this.draftScale = clamp(this.draftScale * 0.75, 0.25, 1);
    else if (elapsedMs < draftMs / 2) this.draftScale = clamp(this.draftScale * 1.25, 0.25, 1);
  }
}
