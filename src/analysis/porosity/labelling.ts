import type { Triple } from '../../model/grid';
import type { Box } from '../../model/volume';
import { boxBetween } from '../blocks';
import { add, perAxis } from '../vectors';

/** A set of empty voxels that are joined by their faces and shut in by material. */
export interface Cavity {
  readonly voxels: number;
  readonly centre: Triple;
  readonly bounds: Box;
  /** One of its voxels. */
  readonly seed: Triple;
}

/** A cavity while it grows: a node of a union-find forest. Sums and bounds hold at the root only. */
class Component {
  parent: Component = this;
  voxels = 0;
  readonly sum = [0, 0, 0];
  readonly least: number[];
  readonly most: number[];
  lastSlice = 0;
  finished = false;

  constructor(readonly seed: Triple) {
    this.least = [...seed];
    this.most = [...seed];
  }

  root(): Component {
    let node: Component = this;
    while (node.parent !== node) {
      node.parent = node.parent.parent;
      node = node.parent;
    }
    return node;
  }

  addRun(first: number, end: number, y: number, z: number): void {
    const length = end - first;
    this.voxels += length;
    this.sum[0] += (length * (first + end - 1)) / 2;
    this.sum[1] += length * y;
    this.sum[2] += length * z;
    this.include(first, y, z);
    this.include(end - 1, y, z);
    this.lastSlice = z;
  }

  absorb(other: Component): void {
    other.parent = this;
    this.voxels += other.voxels;
    for (let axis = 0; axis < 3; axis++) this.sum[axis] += other.sum[axis];
    this.include(other.least[0], other.least[1], other.least[2]);
    this.include(other.most[0], other.most[1], other.most[2]);
  }

  private include(...point: Triple): void {
    for (let axis = 0; axis < 3; axis++) {
      this.least[axis] = Math.min(this.least[axis], point[axis]);
      this.most[axis] = Math.max(this.most[axis], point[axis]);
    }
  }
}

interface Run {
  readonly first: number;
  readonly end: number;
  component: Component;
}

/**
 * Finds the closed cavities of a box, given its slices in order. It holds the runs of two slices, never the volume.
 * Empty space that reaches a face of the box is open. An axis of one voxel has no faces, so an image has pores too.
 */
export class CavityFinder {
  readonly cavities: Cavity[] = [];
  /** Closed cavities below the least size. */
  readonly tooSmall = { count: 0, voxels: 0 };
  materialVoxels = 0;
  private previous: Run[][] = [];
  private z = 0;

  constructor(
    private readonly box: Box,
    private readonly threshold: number,
    private readonly minimumVoxels: number,
  ) {}

  addSlice(values: Float32Array): void {
    const [columns, rows] = this.box.size;
    const current: Run[][] = [];
    for (let y = 0; y < rows; y++) {
      current.push(this.runsOf(values.subarray(y * columns, (y + 1) * columns), y, [current[y - 1], this.previous[y]]));
    }
    this.finishUntouched();
    for (const row of current) for (const run of row) run.component = run.component.root();
    this.previous = current;
    this.z++;
    if (this.z === this.box.size[2]) this.finishUntouched();
  }

  private runsOf(row: Float32Array, y: number, neighbours: (Run[] | undefined)[]): Run[] {
    const runs: Run[] = [];
    const cursors = [0, 0];
    const { threshold } = this;
    this.materialVoxels += row.length;
    for (let x = 0; x < row.length; x++) {
      if (row[x] >= threshold) continue;
      const first = x;
      while (x < row.length && !(row[x] >= threshold)) x++;
      let component: Component | undefined;
      for (let side = 0; side < 2; side++) {
        const others = neighbours[side] ?? [];
        while (cursors[side] < others.length && others[cursors[side]].end <= first) cursors[side]++;
        for (let i = cursors[side]; i < others.length && others[i].first < x; i++) {
          component = join(component, others[i].component.root());
        }
      }
      component ??= new Component([first, y, this.z]);
      component.addRun(first, x, y, this.z);
      this.materialVoxels -= x - first;
      runs.push({ first, end: x, component });
    }
    return runs;
  }

  private finishUntouched(): void {
    for (const row of this.previous) {
      for (const run of row) {
        const component = run.component.root();
        if (component.lastSlice < this.z && !component.finished) this.finish(component);
      }
    }
  }

  private finish(component: Component): void {
    component.finished = true;
    const { voxels, sum, least, most, seed } = component;
    const { start, size } = this.box;
    if (size.some((length, axis) => length > 1 && (least[axis] === 0 || most[axis] === length - 1))) return;
    if (voxels < this.minimumVoxels) {
      this.tooSmall.count++;
      this.tooSmall.voxels += voxels;
      return;
    }
    const inVolume = (valueAt: (axis: number) => number) => add(start, perAxis(valueAt));
    this.cavities.push({
      voxels,
      centre: inVolume((axis) => sum[axis] / voxels),
      bounds: boxBetween(
        inVolume((axis) => least[axis]),
        inVolume((axis) => most[axis] + 1),
      ),
      seed: add(start, seed),
    });
  }
}

function join(first: Component | undefined, second: Component): Component {
  if (!first || first === second) return second;
  const [larger, smaller] = first.voxels >= second.voxels ? [first, second] : [second, first];
  larger.absorb(smaller);
  return larger;
}
