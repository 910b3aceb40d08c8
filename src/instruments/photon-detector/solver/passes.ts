import { lazySharedKernels } from '../../../compute/kernel-module';
import { defineTask, type Task } from '../../../compute/task';
import { type Matrix, rowsOf } from '../../../math/dense/matrix';
import { addScaled, dot } from '../../../math/vectors';
import { splitRange, wholeRange } from '../../../model/range';
import { doublesAt, rowAt, type Workspace } from './workspace';

type Pass =
  'projectPoint' | 'measureOptimality' | 'beginDirection' | 'turnDirection' | 'advance' | 'measureDescent' | 'tryMove';
type Binding = 'bindProblem' | 'bindTables' | 'bindUnknowns' | 'bindPart';

const kernelsOn = lazySharedKernels<Record<Pass | Binding, (...numbers: number[]) => number>>('povm');

export type Stage = 1 | 2;

interface PassInput {
  /** With the parts of one thread. */
  readonly workspace: Workspace;
  readonly stage: Stage;
  readonly pass: Pass;
  readonly numbers: readonly number[];
}

export const runPass = defineTask('povm.pass', ({ workspace, stage, pass, numbers }: PassInput, context) => {
  context.throwIfCancelled();
  const kernels = kernelsOn(workspace.memory);
  const at = workspace.addresses;
  kernels.bindProblem(workspace.photons, workspace.outcomes, workspace.gamma, workspace.activeThreshold);
  kernels.bindTables(at.starts, at.probes, at.weights, at.diagonals, at.pivots, at.masks);
  kernels.bindUnknowns(at.point, at.direction, at.residual, at.step);
  return workspace.parts.map(({ first, end, sums, spare }) => {
    kernels.bindPart(first, end, sums, spare, stage);
    return kernels[pass](...numbers);
  });
});

/** Whoever runs the solver's tasks: the pool, or for a small problem the thread that the solver is on. */
export interface Crew {
  readonly threads: number;
  run<Input, Output>(task: Task<Input, Output>, input: Input): Output | Promise<Output>;
}

/** The objective f(x) = |F x − P|² + γ Σ (x[i + 1] − x[i])² round a point x, by passes over all photon numbers. */
export class Passes {
  stage: Stage = 1;
  private readonly data: Float64Array;

  constructor(
    public workspace: Workspace,
    frequencies: Matrix,
    private readonly crew: Crew,
  ) {
    const { imageLength, rowLength } = workspace;
    this.data = new Float64Array(imageLength);
    for (const [probe, row] of rowsOf(frequencies).entries()) this.data.set(row, probe * rowLength);
  }

  /** f(x). The gradient of all later passes is that of this point. */
  async evaluate(): Promise<number> {
    const value = await this.objective(this.workspace.addresses.point, 'projectPoint');
    this.keepMisfits();
    return value;
  }

  /** The root mean square of what x lacks to meet the KKT conditions. */
  async optimality(): Promise<number> {
    const { addresses, photons, outcomes } = this.workspace;
    return Math.sqrt((await this.sum('measureOptimality', addresses.misfits)) / (photons * outcomes));
  }

  /** Finds the Newton step p by preconditioned conjugate gradients. Gives the iterations that it took. */
  async findStep(iterations: number, tolerance: number): Promise<number> {
    const { misfits, image, direction } = this.workspace.addresses;
    const first = await this.sum('beginDirection', misfits);
    let [energy, carry, iteration] = [first, 0, 0];
    for (; iteration < iterations && energy > tolerance ** 2 * first; iteration++) {
      const penalty = await this.project(direction, 'turnDirection', carry);
      const curvature = 2 * (dot(this.image, this.image) + penalty);
      if (!(curvature > 0)) break;
      const next = await this.sum('advance', image, energy / curvature);
      [energy, carry] = [next, next / energy];
    }
    return iteration;
  }

  /** The slope of f along the step, as it is bent by the constraints over a short length. */
  async slope(length: number): Promise<number> {
    return (await this.sum('measureDescent', this.workspace.addresses.misfits, length)) / length;
  }

  /** f after a move of some length along the step. It is not finite where the move is not allowed. */
  tryMove(length: number): Promise<number> {
    return this.objective(this.workspace.addresses.direction, 'tryMove', length);
  }

  /** The last move that was tried becomes x. */
  acceptMove(): void {
    const { addresses } = this.workspace;
    this.keepMisfits();
    this.workspace = {
      ...this.workspace,
      addresses: { ...addresses, point: addresses.direction, direction: addresses.point },
    };
  }

  private get image(): Float64Array {
    return doublesAt(this.workspace, this.workspace.addresses.image, this.workspace.imageLength);
  }

  private keepMisfits(): void {
    doublesAt(this.workspace, this.workspace.addresses.misfits, this.workspace.imageLength).set(this.image);
  }

  /** Leaves F v − P in the image. */
  private async objective(array: number, pass: Pass, ...numbers: number[]): Promise<number> {
    const penalty = await this.project(array, pass, ...numbers);
    addScaled(this.image, -1, this.data);
    return dot(this.image, this.image) + penalty;
  }

  /** Runs a pass that writes v to an array. Leaves F v in the image, and gives γ times the roughness of v. */
  private async project(array: number, pass: Pass, ...numbers: number[]): Promise<number> {
    let roughness = await this.sum(pass, ...numbers);
    const { workspace } = this;
    const image = this.image.fill(0);
    for (const { first, sums } of workspace.parts) {
      const share = doublesAt(workspace, sums, image.length);
      addScaled(image, 1, share);
      share.fill(0);
      const before = rowAt(workspace, array, Math.max(0, first - 1));
      roughness += rowAt(workspace, array, first).reduce((sum, value, n) => sum + (value - before[n]) ** 2, 0);
    }
    return workspace.gamma * roughness;
  }

  private async sum(pass: Pass, ...numbers: number[]): Promise<number> {
    const { workspace, stage, crew } = this;
    const { parts } = workspace;
    const shares = splitRange(wholeRange(parts.length), Math.ceil(parts.length / crew.threads)).map(({ first, end }) =>
      crew.run(runPass, { workspace: { ...workspace, parts: parts.slice(first, end) }, stage, pass, numbers }),
    );
    return (await Promise.all(shares)).flat().reduce((sum, value) => sum + value);
  }
}
