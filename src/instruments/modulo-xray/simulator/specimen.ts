import type { Work } from '../../../compute/resources';
import { InputError } from '../../../model/errors';
import type { Grid } from '../../../model/grid';
import { drawParts, type Part } from '../../shared/ellipsoids';
import { loadMapFile, readMapFile } from '../../shared/plane-maps';
import { invertByFiltering } from '../inversion';
import { columnDirection, type ModuloSetup } from '../setup';
import type { ModuloControls } from './controls';
import { partsOf } from './objects';
import { projectLowPassed } from './signal';
import { drawStored, projectStored, type StoredObject } from './stored-object';

/** What stands in the beam: a built-in object, or one from a file. */
export interface Specimen {
  /** For the 3D model, with the outline first. */
  readonly parts: readonly Part[];
  readonly views: number;
  /** The low-passed line integrals of the view at each angle in degrees. */
  project(angles: readonly number[], work: Work): Promise<Float64Array[]>;
  draw(grid: Grid, work: Work): Promise<Float32Array>;
}

export const specimenTasks = [projectLowPassed, drawParts, loadMapFile, projectStored, drawStored, invertByFiltering];

/** The views that the range of the signal is judged from. */
export const surveyedAngles = [0, 30, 60, 90, 120, 150];

export async function specimenOf(controls: ModuloControls, setup: ModuloSetup, work: Work): Promise<Specimen> {
  const { objectFile, fileHolds: kind, radius, views, columns } = controls;
  const file = await readMapFile(objectFile, 1, work);
  if (file) return storedSpecimen({ kind, file, radius }, controls, setup, work);
  const parts = partsOf(controls);
  return {
    parts,
    views,
    project: (angles, { pool, signal }) =>
      pool.map(
        projectLowPassed,
        angles.map((angle) => ({ parts, setup, columns, angle })),
        { signal },
      ),
    draw: (grid, drawing) => drawing.pool.run(drawParts, { parts, grid }, drawing),
  };
}

async function storedSpecimen(
  object: StoredObject,
  controls: ModuloControls,
  setup: ModuloSetup,
  work: Work,
): Promise<Specimen> {
  const { columns, radius, depth, objectFile } = controls;
  const asStored = (angles: readonly number[], { pool, signal }: Work) =>
    pool.map(
      projectStored,
      angles.map((angle) => ({ object, setup, columns, angle })),
      { signal },
    );
  const largest = Math.max(...(await asStored(surveyedAngles, work)).map((row) => Math.max(...row)));
  if (!(largest > 0)) throw new InputError(`${objectFile} holds nothing above 0. Give attenuation, or line integrals.`);
  const scaled = (value: number) => (value * depth) / largest;
  const project: Specimen['project'] = async (angles, projecting) =>
    (await asStored(angles, projecting)).map((row) => row.map(scaled));
  const views = object.kind === 'sinogram' ? object.file.rows : controls.views;

  /** All that is known of a sinogram's object is what it gives without any fold. */
  async function backprojected(grid: Grid, drawing: Work): Promise<Float32Array> {
    const angles = Array.from({ length: views }, (_, view) => (180 * view) / views);
    const rows = await project(angles, drawing);
    const plain = rows.map((folded, view) => ({
      folded,
      direction: columnDirection(angles[view]),
      jumps: new Float64Array(columns - 1),
    }));
    return drawing.pool.run(invertByFiltering, { views: plain, setup, grid, window: 'cosine' }, drawing);
  }

  return {
    views,
    project,
    parts: [{ shape: 'cylinder', centre: [0, 0, 0], size: [1.8 * radius, 1.8 * radius, 0.4 * radius], density: 1 }],
    draw:
      object.kind === 'sinogram'
        ? backprojected
        : async (grid, drawing) => (await drawing.pool.run(drawStored, { object, grid }, drawing)).map(scaled),
  };
}
