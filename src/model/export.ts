import { z } from 'zod';

interface ExportFormat {
  readonly name: string;
  /** The first is the usual one. A folder of slices has none. */
  readonly endings: readonly string[];
  /** What a value may take, the usual first. 32 bits are a float. */
  readonly bits: readonly Bits[];
  /** Whether it can hold several channels or frames. */
  readonly hasLayers: boolean;
}

export type Bits = 8 | 16 | 32;
const anyBits: readonly Bits[] = [32, 16, 8];

export const exportFormats = {
  tiff: { name: 'TIFF, one file', endings: ['.tif', '.tiff'], bits: anyBits, hasLayers: true },
  'tiff-stack': { name: 'TIFF, a file for each slice', endings: [], bits: anyBits, hasLayers: false },
  dicom: { name: 'DICOM CT series', endings: [], bits: [16], hasLayers: false },
  vgi: { name: 'Raw with a VGSTUDIO header', endings: ['.vgi'], bits: anyBits, hasLayers: false },
  zarr: { name: 'OME-Zarr', endings: ['.zarr'], bits: [32], hasLayers: true },
  nrrd: { name: 'NRRD', endings: ['.nrrd'], bits: anyBits, hasLayers: true },
  nifti: { name: 'NIfTI', endings: ['.nii', '.nii.gz'], bits: anyBits, hasLayers: true },
  metaimage: { name: 'MetaImage', endings: ['.mha'], bits: anyBits, hasLayers: false },
  mrc: { name: 'MRC', endings: ['.mrc'], bits: anyBits, hasLayers: false },
  hdf5: { name: 'HDF5', endings: ['.h5', '.hdf5'], bits: anyBits, hasLayers: true },
  npy: { name: 'NumPy', endings: ['.npy'], bits: anyBits, hasLayers: true },
} as const satisfies Record<string, ExportFormat>;

export type FormatId = keyof typeof exportFormats;
export const formatIds = Object.keys(exportFormats) as FormatId[];
export const exportFormat = (id: FormatId): ExportFormat => exportFormats[id];

export const mostBinning = 64;

const triple = (least: number) => z.tuple([z.int().min(least), z.int().min(least), z.int().min(least)]).readonly();

/** What is done to a volume on its way out, in this order. */
export const conversionSchema = z.object({
  /** Only this channel or frame. */
  layer: z.int().min(0).optional(),
  crop: z.object({ start: triple(0), size: triple(1) }).optional(),
  /** Each voxel is the mean of so many along each axis. */
  bin: z.int().min(1).max(mostBinning).optional(),
  bits: z.literal([8, 16, 32]).optional(),
  /** The values that become the lowest and highest integer. Without it, the least and the greatest that occur. */
  range: z.tuple([z.number(), z.number()]).readonly().optional(),
});

export type Conversion = z.infer<typeof conversionSchema>;

/** The voxels along an axis after binning. A rest that does not fill a bin is dropped, unless it is all there is. */
export const binnedLength = (length: number, bin: number): number => Math.max(1, Math.floor(length / bin));
