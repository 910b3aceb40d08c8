import {
  type Block,
  boxOfSize,
  copyOverlap,
  endOf,
  overlap,
  splitBox,
  type Voxels,
} from '../../../../src/analysis/blocks';
import { perAxis, product } from '../../../../src/analysis/vectors';
import type { Triple } from '../../../../src/model/grid';
import type { Box } from '../../../../src/model/volume';

/** One layer of a volume. Its revision changes when its values do, as while it is being computed. */
export interface Source {
  readonly id: string;
  readonly revision: number;
  readonly layer: number;
  readonly levels: readonly Triple[];
}

export type FetchBlock = (source: Source, level: number, box: Box) => Promise<Float32Array>;

/** The order in which chunks are fetched. */
export const priorities = { overview: 0, visible: 1, ahead: 2 } as const;

export interface Need {
  readonly signal: AbortSignal;
  readonly priority: number;
  readonly chunkSize: Triple;
}

interface Load {
  readonly needs: Need[];
  readonly block: Promise<Block>;
  start(): Promise<void>;
  drop(): void;
}

/** A browser has six connections to a server, and the rest of the window needs two. */
const mostAtOnce = 4;

/** Chunks of volumes, fetched in order of need. Beyond the capacity, the least recently used go. */
export class ChunkCache {
  private readonly chunks = new Map<string, Block>();
  private readonly loads = new Map<string, Load>();
  private readonly waiting = new Set<Load>();
  private running = 0;
  bytes = 0;

  constructor(
    private readonly capacityBytes: number,
    private readonly fetchBlock: FetchBlock,
  ) {}

  voxelsOf(source: Source, need: Need): Voxels {
    return {
      levels: source.levels,
      read: async (box, { level = 0 } = {}) => {
        const block = { ...box, values: new Float32Array(product(box.size)) };
        await Promise.all(
          this.chunksUnder(source, level, box, need).map(async (chunk) => copyOverlap(await chunk, block)),
        );
        return block.values;
      },
    };
  }

  chunksUnder(source: Source, level: number, box: Box, need: Need): Promise<Block>[] {
    const start = perAxis((axis) => box.start[axis] - (box.start[axis] % need.chunkSize[axis]));
    const aligned = { start, size: perAxis((axis) => endOf(box)[axis] - start[axis]) };
    return splitBox(aligned, need.chunkSize).map((piece) =>
      this.chunk(source, level, overlap({ ...piece, size: need.chunkSize }, boxOfSize(source.levels[level])), need),
    );
  }

  private chunk(source: Source, level: number, box: Box, need: Need): Promise<Block> {
    const key = [source.id, source.revision, source.layer, level, box.start, box.size].join('/');
    const known = this.chunks.get(key);
    if (known) {
      this.chunks.delete(key);
      this.chunks.set(key, known);
      return Promise.resolve(known);
    }
    const load =
      this.loads.get(key) ??
      this.enqueue(key, async () => ({ ...box, values: await this.fetchBlock(source, level, box) }));
    if (!load.needs.includes(need)) load.needs.push(need);
    this.startNext();
    return load.block;
  }

  private enqueue(key: string, fetch: () => Promise<Block>): Load {
    let settle: (outcome: Promise<Block>) => void;
    const load: Load = {
      needs: [],
      block: new Promise((resolve) => {
        settle = resolve;
      }),
      start: async () => {
        const fetching = fetch();
        await fetching.then((block) => this.keep(key, block)).catch(() => {});
        this.loads.delete(key);
        settle(fetching);
      },
      drop: () => {
        this.loads.delete(key);
        settle(Promise.reject(load.needs[0].signal.reason));
      },
    };
    this.loads.set(key, load);
    this.waiting.add(load);
    return load;
  }

  private startNext(): void {
    while (this.running < mostAtOnce) {
      const load = this.takeMostNeeded();
      if (!load) return;
      this.running++;
      void load.start().then(() => {
        this.running--;
        this.startNext();
      });
    }
  }

  /** Loads that nobody waits for any more are dropped on the way. */
  private takeMostNeeded(): Load | undefined {
    let [best, bestPriority]: [Load | undefined, number] = [undefined, Number.POSITIVE_INFINITY];
    for (const load of this.waiting) {
      const priority = Math.min(...load.needs.filter((need) => !need.signal.aborted).map((need) => need.priority));
      if (priority < bestPriority) [best, bestPriority] = [load, priority];
      if (priority < Number.POSITIVE_INFINITY) continue;
      this.waiting.delete(load);
      load.drop();
    }
    if (best) this.waiting.delete(best);
    return best;
  }

  private keep(key: string, block: Block): void {
    this.chunks.set(key, block);
    this.bytes += block.values.byteLength;
    for (const [oldest, { values }] of this.chunks) {
      if (this.bytes <= this.capacityBytes) break;
      this.chunks.delete(oldest);
      this.bytes -= values.byteLength;
    }
  }
}
