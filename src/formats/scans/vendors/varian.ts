import { InputError } from '../../../model/errors';
import type { ScanFormat } from '../format';

const refuse = (file: string) =>
  Promise.reject(
    new InputError(
      `${file} is of a Varian scan, whose .xim images Tomodesk does not read. Convert it to RTK geometry with MetaImage projections.`,
    ),
  );

/** Varian TrueBeam is recognised, by its `Scan.xml` or an image, only to be refused by name. */
export const varianFormats: readonly ScanFormat[] = [
  {
    id: 'varian',
    fileName: /^scan\.xml$/i,
    content: /varian|<SAD>|<ImagerSizeX>/i,
    ownsFolder: (name) => /^acquisitions$/i.test(name),
    open: refuse,
  },
  { id: 'varian', fileName: /\.(xim|hnd)$/i, open: refuse },
];
