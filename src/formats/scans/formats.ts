import type { ScanFormat } from './format';
import { hdf5Format } from './hdf5-scan';
import { nikonFormat } from './vendors/nikon';

/** Every export that is told by one of its files. Where a folder holds several, the earlier one is opened. */
export const scanFormats: readonly ScanFormat[] = [nikonFormat, hdf5Format];
