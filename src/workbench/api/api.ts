import { Hono } from 'hono';
import type { Workbench } from '../workbench';
import { acquireRoutes } from './acquire-routes';
import { eventRoutes } from './event-routes';
import { exportRoutes } from './export-routes';
import { folderRoutes } from './folder-routes';
import { importRoutes } from './import-routes';
import { inspectionRoutes } from './inspection-routes';
import { jobRoutes } from './job-routes';
import { libraryRoutes } from './library-routes';
import { projectionRoutes } from './projection-routes';
import { recipeRoutes } from './recipe-routes';
import { scanRoutes } from './scan-routes';
import { volumeRoutes } from './volume-routes';

/** Everything under `/api`. A route names a dataset by its id; only opening and exporting take a path. */
export const createApi = (workbench: Workbench) =>
  new Hono()
    .route('/acquire', acquireRoutes(workbench))
    .route('/events', eventRoutes(workbench))
    .route('/exports', exportRoutes(workbench))
    .route('/folders', folderRoutes())
    .route('/inspection', inspectionRoutes(workbench))
    .route('/volumes', volumeRoutes(workbench))
    .route('/import', importRoutes(workbench))
    .route('/jobs', jobRoutes(workbench))
    .route('/library', libraryRoutes(workbench))
    .route('/projections', projectionRoutes(workbench))
    .route('/recipes', recipeRoutes(workbench))
    .route('/scans', scanRoutes(workbench));

export type Api = ReturnType<typeof createApi>;
