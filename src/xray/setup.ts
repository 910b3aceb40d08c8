import { z } from 'zod';

const length = z.number().positive();
const group = 'Geometry';

/** The `setup` of an X-ray scan. `docs/scan-folder.md` defines the axes. */
export const xraySetupSchema = z.strictObject({
  beam: z.enum(['parallel', 'fan', 'cone']).default('parallel').meta({ title: 'Beam', group }),
  sourceToAxis: length.optional().meta({ title: 'Source to axis', unit: 'mm', group }),
  sourceToDetector: length.optional().meta({ title: 'Source to detector', unit: 'mm', group }),
  pixel: z.tuple([length, length]).optional().meta({
    title: 'Pixel',
    description: 'Width and height at the detector. Without it, lengths are counted in pixels',
    accepts: 'a width and a height in mm, such as [0.2,0.2]',
    unit: 'mm',
    group,
  }),
  detector: z.enum(['flat', 'curved']).default('flat').meta({
    title: 'Detector',
    description: 'A curved detector is a cylinder about the source',
    group,
    advanced: true,
  }),
  offset: z.tuple([z.number(), z.number()]).default([0, 0]).meta({
    title: 'Detector offset',
    description: 'From the central ray to the middle of the detector, along u and v',
    accepts: 'two lengths in mm, such as [1.5,0]',
    unit: 'mm',
    group,
    advanced: true,
  }),
  roll: z.number().min(-45).max(45).default(0).meta({
    title: 'Detector roll',
    description: 'The turn of the detector about its middle, from u toward v',
    unit: '°',
    group,
    advanced: true,
  }),
  values: z.enum(['counts', 'lineIntegrals']).optional().meta({
    title: 'Stored values',
    description: 'Judged from the images if the scan does not say',
    group,
    advanced: true,
  }),
  energy: z.number().positive().optional().meta({
    title: 'Energy',
    description: 'For phase retrieval',
    unit: 'keV',
    group,
    advanced: true,
  }),
  axisToDetector: z.number().min(0).optional().meta({
    title: 'Axis to detector',
    description: 'The propagation distance of a parallel beam, for phase retrieval',
    unit: 'mm',
    group,
    advanced: true,
  }),
  nodes: z
    .enum(['chebyshev1', 'chebyshev2'])
    .optional()
    .meta({
      title: 'Column nodes',
      description: 'The rays of an OPED scanner lie closer toward the rim. Without it, columns are equally spaced',
      labels: { chebyshev1: 'Chebyshev, type I', chebyshev2: 'Chebyshev, type II' },
      group,
      advanced: true,
    }),
  radius: length.optional().meta({
    title: 'Disc radius',
    description: 'The radius of the disc that the nodes span',
    unit: 'mm',
    when: { nodes: ['chebyshev1', 'chebyshev2'] },
    group,
    advanced: true,
  }),
  pitch: z.number().default(0).meta({
    title: 'Helical pitch',
    description: 'The rise of the source in one turn',
    unit: 'mm',
    group,
    advanced: true,
  }),
  startZ: z.number().default(0).meta({
    title: 'Source height',
    description: 'The height of the source at an angle of 0°',
    unit: 'mm',
    group,
    advanced: true,
  }),
});

export type XraySetup = z.infer<typeof xraySetupSchema>;

/** Whether lengths are millimetres. Otherwise they are pixels. */
export const hasScale = ({ pixel, nodes }: XraySetup): boolean => pixel !== undefined || nodes !== undefined;
