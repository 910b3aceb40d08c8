import type { SampleType } from '../io/samples';

/** Where the fields of a NIfTI-1 header lie (nifti1.h), in bytes. */
export const at = {
  dim: 40,
  datatype: 70,
  pixdim: 76,
  dataOffset: 108,
  slope: 112,
  units: 123,
  qformCode: 252,
  sformCode: 254,
  quaternion: 256,
  qformOffset: 268,
  sformRows: 280,
  magic: 344,
  hasExtension: 348,
  extension: 352,
} as const;

export const headerBytes = 348;
export const millimetreCode = 2;

export const typeCodes: Readonly<Record<SampleType, number>> = {
  uint8: 2,
  int16: 4,
  int32: 8,
  float32: 16,
  float64: 64,
  int8: 256,
  uint16: 512,
  uint32: 768,
  int64: 1024,
  uint64: 1280,
};

/** NIfTI's x and y point the other way from ours, which are those of DICOM and ITK. */
export const axisSigns = [-1, -1, 1] as const;
