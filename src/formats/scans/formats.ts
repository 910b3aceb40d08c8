import type { ScanFormat } from './format';
import { hdf5Format, nexusFormat } from './hdf5-scan';
import { matlabFormat } from './matlab-scan';
import { tiltSeriesFormat } from './tilt-series';
import { brukerFormat } from './vendors/bruker';
import { diondoFormat } from './vendors/diondo';
import { nikonFormat } from './vendors/nikon';
import { northStarFormats } from './vendors/north-star';
import { rtkFormat } from './vendors/rtk';
import { rxSolutionsFormat } from './vendors/rx-solutions';
import { tescanFormat } from './vendors/tescan';
import { varianFormats } from './vendors/varian';
import { waygateFormat } from './vendors/waygate';
import { yxlonFormat } from './vendors/yxlon';
import { zeissFormat } from './vendors/zeiss';

/** Every export that is told by one of its files. Where a folder holds several, the earlier one is opened. */
export const scanFormats: readonly ScanFormat[] = [
  nikonFormat,
  waygateFormat,
  brukerFormat,
  rxSolutionsFormat,
  tescanFormat,
  ...northStarFormats,
  diondoFormat,
  yxlonFormat,
  rtkFormat,
  ...varianFormats,
  zeissFormat,
  nexusFormat,
  hdf5Format,
  matlabFormat,
  tiltSeriesFormat,
];
