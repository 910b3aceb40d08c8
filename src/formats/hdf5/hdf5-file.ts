import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Dataset, File, Group } from 'h5wasm/node';
import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { foreignBaseName, isInside } from '../io/folder';
import { type Access, type H5wasm, loadHdf5, withHdf5 } from './library';

export interface DataSet {
  /** Its path inside the file. */
  readonly path: string;
  readonly shape: readonly number[];
  readonly chunks?: readonly number[];
  readonly isNumeric: boolean;
}

const [integerClass, floatClass, enumClass] = [0, 1, 8];
const deepest = 8;
const mostObjects = 20_000;

/** An HDF5 file that stays on disk. It is open only during a call, so nothing needs closing. */
export class Hdf5File {
  private constructor(
    readonly file: string,
    private readonly h5wasm: H5wasm,
  ) {}

  static async open(file: string): Promise<Hdf5File> {
    return new Hdf5File(file, await loadHdf5());
  }

  /** Every data set that can be reached, the shallowest first, and the links to other files that lead nowhere. */
  list(): { dataSets: DataSet[]; deadLinks: Map<string, string> } {
    return withHdf5(this.h5wasm, this.file, (root, access) => {
      const dataSets: DataSet[] = [];
      const deadLinks = new Map<string, string>();
      const groups: Group[] = [root];
      let seen = 0;
      for (const group of groups) {
        for (const name of group.keys().slice(0, Math.max(0, mostObjects - seen))) {
          seen++;
          const location = path.posix.join(group.path, name);
          const entity = attempt(() => root.get(location));
          if (entity instanceof this.h5wasm.Dataset) dataSets.push(describe(entity));
          else if (!(entity instanceof this.h5wasm.Group)) {
            const link = attempt(() => root.get_external_link(location));
            if (link) deadLinks.set(location, link.filename);
          } else if (location.split('/').length <= deepest) groups.push(entity);
        }
      }
      // What cannot be described is not listed, and need not keep the rest from opening.
      access.report = '';
      return { dataSets, deadLinks };
    });
  }

  /** All the numbers of a small data set. */
  numbers(location: string): number[] {
    return this.withDataSet(location, (dataSet) => {
      const { value } = this.small(dataSet);
      return ArrayBuffer.isView(value) ? Array.from(value as Iterable<number | bigint>, Number) : [Number(value)];
    });
  }

  text(location: string): string {
    return this.withDataSet(location, (dataSet) => String(this.small(dataSet).value));
  }

  /** An attribute of a data set or group as text; empty if there is none. */
  attribute(location: string, name: string): string {
    return withHdf5(this.h5wasm, this.file, (root) => {
      const entity = root.get(location);
      return entity !== null && 'attrs' in entity ? String(entity.attrs[name]?.value ?? '') : '';
    });
  }

  /** A block of a numeric data set, by the first and the end index along each axis. */
  block(location: string, ranges: readonly (readonly [number, number])[]): Float32Array {
    return this.withDataSet(location, (dataSet) => {
      const values = dataSet.slice(ranges.map(([first, end]) => [first, end]));
      if (values instanceof Float32Array) return values;
      if (values instanceof BigInt64Array || values instanceof BigUint64Array) return Float32Array.from(values, Number);
      return new Float32Array(values as ArrayLike<number>);
    });
  }

  /** Refuses a data set whose values are not there. HDF5 would fill them with zeros, silently. */
  checkStored(location: string): void {
    this.withDataSet(location, (dataSet, { opened }) => {
      const { shape, size, virtual_sources: sources } = dataSet.metadata;
      const files = [...opened.keys()];
      const lost = sources?.find(({ file_name: name }) => name !== '.' && !liesBeside(files, name));
      if (lost) {
        throw new InputError(
          `${location} in ${this.file} takes its values from ${lost.file_name}, which is not in its folder. Copy that file beside it.`,
        );
      }
      const claimed = (shape ?? []).reduce((product, length) => product * length, size);
      const held = [...opened.values()].reduce((sum, bytes) => sum + bytes, 0);
      if (sources || claimed <= held * (dataSet.filters.length > 0 ? 1e4 : 1)) return;
      throw new InputError(
        `${location} in ${this.file} claims ${claimed} bytes, but the file has ${held}. Check that the scan and its copy finished.`,
      );
    });
  }

  private small(dataSet: Dataset): Dataset {
    const { shape, size } = dataSet.metadata;
    if ((shape ?? []).reduce((product, length) => product * length, size) <= limits.metadataBytes) return dataSet;
    throw new InputError(`${dataSet.path} in ${this.file} is too large to be metadata. Choose another data set.`);
  }

  private withDataSet<T>(location: string, work: (dataSet: Dataset, access: Access) => T): T {
    return withHdf5(this.h5wasm, this.file, (root: File, access) => {
      const entity = root.get(location);
      if (entity instanceof this.h5wasm.Dataset) return work(entity, access);
      throw new InputError(`${this.file} has no data set ${location}. Choose another.`);
    });
  }
}

function describe({ path: location, metadata }: Dataset): DataSet {
  const isNumeric = [integerClass, floatClass, enumClass].includes(metadata.type) && metadata.shape !== null;
  return { path: location, shape: metadata.shape ?? [], chunks: metadata.chunks ?? undefined, isNumeric };
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Whether HDF5 will find a source of a virtual data set, without leaving the folder of the first file. */
function liesBeside(files: readonly string[], name: string): boolean {
  const places = files.flatMap((file) =>
    [name, foreignBaseName(name)].map((one) => path.resolve(path.dirname(file), one)),
  );
  return places.some((place) => isInside(path.dirname(files[0]), place) && existsSync(place));
}
