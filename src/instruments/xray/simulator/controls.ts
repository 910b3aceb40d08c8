import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';

/** Puts controls under one heading of the form. */
function grouped<Shape extends Record<string, z.ZodType>>(group: string, shape: Shape): Shape {
  const entries = Object.entries(shape).map(([key, field]) => [key, field.meta({ ...field.meta(), group })]);
  return Object.fromEntries(entries) as Shape;
}

const object = grouped('Object', {
  object: z
    .enum(['casting', 'shepp-logan', 'thorax', 'battery', 'jaw', 'discs', 'qa-cylinder', 'beads', 'water', 'smooth'])
    .default('casting')
    .meta({
      title: 'Object',
      labels: {
        'shepp-logan': 'Shepp-Logan head',
        battery: 'Battery cell',
        jaw: 'Jaw with metal',
        discs: 'Stack of discs',
        'qa-cylinder': 'QA cylinder',
        beads: 'Small beads',
        water: 'Water cylinder',
        smooth: 'Smooth rod',
      },
    }),
  size: between(0.01, 1000, 24).meta({ title: 'Size', description: 'The diameter of a built-in object', unit: 'mm' }),
  objectFile: z.string().optional().meta({
    title: 'Own object',
    description: 'A JSON file of solids, or a volume, to scan in place of the built-in object. It keeps its own size',
    accepts: 'a file’s path',
    isPath: true,
  }),
  metalPieces: z
    .array(z.tuple([z.number().min(-1e4).max(1e4), z.number().min(-1e4).max(1e4), z.number().positive().max(1e4)]))
    .max(64)
    .optional()
    .meta({
      title: 'Metal rods',
      description: 'Upright rods in the object, each by its x, y and diameter',
      accepts: 'a list such as [[-5,1,2],[4,-2,1.5]]',
      unit: 'mm',
      advanced: true,
    }),
  metal: z
    .enum(['Ti', 'Fe', 'Cu', 'Ag', 'Au'])
    .default('Ti')
    .meta({
      title: 'Their metal',
      labels: { Ti: 'Titanium', Fe: 'Iron', Cu: 'Copper', Ag: 'Silver', Au: 'Gold' },
      advanced: true,
    }),
});

const source = grouped('Source', {
  source: z.enum(['tube', 'monochromatic']).default('tube').meta({ title: 'Source' }),
  voltage: between(10, 450, 130).meta({ title: 'Voltage', unit: 'kV', when: { source: ['tube'] } }),
  current: between(0.001, 1000, 0.2).meta({ title: 'Current', unit: 'mA', when: { source: ['tube'] } }),
  filter: z
    .enum(['Al', 'Cu', 'Sn'])
    .default('Cu')
    .meta({ title: 'Filter', when: { source: ['tube'] } }),
  filterThickness: between(0, 20, 1).meta({ title: 'Filter thickness', unit: 'mm', when: { source: ['tube'] } }),
  secondFilter: z
    .enum(['Al', 'Cu', 'Sn'])
    .default('Al')
    .meta({ title: 'Second filter', when: { source: ['tube'] }, advanced: true }),
  secondFilterThickness: between(0, 20, 0).meta({
    title: 'Its thickness',
    unit: 'mm',
    when: { source: ['tube'] },
    advanced: true,
  }),
  waterCorrection: z
    .boolean()
    .default(false)
    .meta({
      title: 'Water correction',
      description: 'Changes the readings, as a medical scanner does, so that water shows no beam hardening',
      when: { source: ['tube'] },
      advanced: true,
    }),
  energy: between(5, 450, 60).meta({ title: 'Energy', unit: 'keV', when: { source: ['monochromatic'] } }),
  flux: between(1, 1e14, 1e6).meta({
    title: 'Flux',
    description: 'Photons at the detector',
    unit: '1/(mm² s)',
    when: { source: ['monochromatic'] },
  }),
  photons: z.number().min(1).max(1e9).optional().meta({
    title: 'Photons per ray',
    description: 'In one pixel and view of the open beam. It overrides the current or the flux, and the gain',
    advanced: true,
  }),
  focalSpot: between(0, 5, 0.02).meta({
    title: 'Focal spot',
    description: 'Full width at half maximum',
    unit: 'mm',
    when: { beam: ['fan', 'cone'] },
    advanced: true,
  }),
});

const diverging = { beam: ['fan', 'cone'] };
const equallySpaced = { nodes: ['equal'] };
const onNodes = { nodes: ['chebyshev1', 'chebyshev2'] };

const geometry = grouped('Geometry', {
  beam: z.enum(['parallel', 'fan', 'cone']).default('cone').meta({ title: 'Beam' }),
  sourceToAxis: between(0.1, 1e5, 150).meta({ title: 'Source to axis', unit: 'mm', when: diverging }),
  sourceToDetector: between(1, 1e5, 540).meta({ title: 'Source to detector', unit: 'mm', when: diverging }),
  offset: between(-1000, 1000, 0).meta({
    title: 'Detector offset',
    description: 'Moves the detector sideways, which widens the field of view of a full turn',
    unit: 'mm',
  }),
  quarterOffset: z.boolean().default(false).meta({
    title: 'Quarter offset',
    description: 'Moves the detector by a quarter of a pixel more, so that opposite rays interleave',
    advanced: true,
  }),
  moves: z.enum(['object', 'gantry']).default('object').meta({
    title: 'What turns',
    description: 'Changes the 3D model only',
    advanced: true,
  }),
});

const scan = grouped('Scan', {
  views: count(1, 100_000, 400).meta({ title: 'Views', when: equallySpaced }),
  exposure: between(1e-5, 600, 0.25).meta({ title: 'Exposure', description: 'Of each view', unit: 's' }),
  viewsPerTurn: z.int().min(4).max(100_000).optional().meta({
    title: 'Views per turn',
    description: 'Fixes the step between views. Their count then follows from the arc',
  }),
  coverage: z
    .enum(['arc', 'full', 'short', 'half'])
    .default('arc')
    .meta({
      title: 'Coverage',
      description: 'A short scan is half a turn plus the fan. All keep the direction of the arc',
      labels: { arc: 'The given arc', full: 'Full turn', short: 'Short scan', half: 'Half a turn' },
    }),
  arc: between(-36_000, 36_000, 360).meta({
    title: 'Arc',
    description: 'Negative turns the other way',
    unit: '°',
    when: { coverage: ['arc'] },
  }),
  startAngle: between(-360, 360, 0).meta({ title: 'Start angle', unit: '°', advanced: true }),
  order: z
    .enum(['sequential', 'golden'])
    .default('sequential')
    .meta({
      title: 'Order',
      labels: { golden: 'Golden angle' },
      description: 'In golden-angle order the views cover the arc evenly, wherever the scan is stopped',
    }),
  pitch: between(-500, 500, 0).meta({
    title: 'Helical pitch',
    description: 'The rise of the source in one turn',
    unit: 'mm',
    when: { beam: ['cone'] },
  }),
  scanLength: z
    .number()
    .positive()
    .max(1e4)
    .optional()
    .meta({
      title: 'Scan length',
      description: 'The height that a helix should complete. It sets the arc, with the overscan at both ends',
      unit: 'mm',
      when: { beam: ['cone'] },
    }),
  flats: count(1, 100, 10).meta({ title: 'Flats and darks', description: 'Frames of each', advanced: true }),
});

const detector = grouped('Detector', {
  detector: z.enum(['flat', 'curved']).default('flat').meta({ title: 'Shape', when: diverging }),
  nodes: z
    .enum(['equal', 'chebyshev1', 'chebyshev2'])
    .default('equal')
    .meta({
      title: 'Layout',
      description: 'An OPED scanner has a parallel beam, with its columns closer toward the rim',
      labels: { equal: 'Equal steps', chebyshev1: 'Chebyshev, type I', chebyshev2: 'Chebyshev, type II' },
      advanced: true,
    }),
  nodeOrder: count(4, 2048, 64).meta({
    title: 'Order m',
    description: 'There are 2m + 1 views, and as many nodes',
    when: onNodes,
  }),
  radius: between(0.01, 1000, 12).meta({ title: 'Disc radius', unit: 'mm', when: onNodes }),
  columns: count(8, 8192, 256).meta({ title: 'Columns', when: equallySpaced }),
  rows: count(1, 8192, 208).meta({ title: 'Rows', when: { beam: ['parallel', 'cone'] } }),
  pixel: between(1e-4, 20, 0.4).meta({ title: 'Pixel', unit: 'mm', when: equallySpaced }),
  gain: between(1e-4, 1000, 1.25).meta({ title: 'Gain', description: 'Counts for one photon', unit: 'counts' }),
  noise: z.boolean().default(true).meta({ title: 'Noise', description: 'Photon statistics and readout noise' }),
  readoutNoise: between(0, 1000, 8).meta({ title: 'Readout noise', unit: 'counts', advanced: true }),
  darkLevel: between(0, 10_000, 400).meta({ title: 'Dark level', unit: 'counts', advanced: true }),
  gainSpread: between(0, 20, 3).meta({
    title: 'Gain pattern',
    description: 'The scatter of gain and dark level from pixel to pixel',
    unit: '%',
    advanced: true,
  }),
  blur: between(0, 20, 0.8).meta({
    title: 'Detector blur',
    description: 'Full width at half maximum',
    unit: 'px',
    advanced: true,
  }),
  rays: count(1, 4, 2).meta({
    title: 'Rays',
    description: 'Traced along each side of a pixel. More are slower, and draw edges more truly',
    advanced: true,
  }),
});

const faults = grouped('Faults', {
  axisOffset: between(-200, 200, 0).meta({
    title: 'Axis offset',
    description: 'The axis projects this many columns beside its stated place',
    unit: 'px',
  }),
  roll: between(-10, 10, 0).meta({ title: 'Roll', description: 'The detector is turned in its plane', unit: '°' }),
  wobble: between(0, 20, 0).meta({
    title: 'Wobble',
    description: 'Root mean square of the stage’s sideways play from view to view',
    unit: 'px',
  }),
  deadPixels: count(0, 100_000, 0).meta({ title: 'Dead pixels' }),
  zingers: between(0, 10_000, 0).meta({ title: 'Zingers', description: 'Bright spots in a view, on average' }),
  sourceDrift: between(-50, 50, 0).meta({
    title: 'Source drift',
    description: 'The change of intensity from the flats to the last view',
    unit: '%',
  }),
  motion: between(-100, 100, 0).meta({
    title: 'Sample motion',
    description: 'How far the object creeps along x during the scan',
    unit: 'px',
  }),
});

/** The console of the X-ray simulator. Its defaults are the lab micro-CT. */
export const xrayControlsSchema = z.strictObject({
  ...object,
  ...source,
  ...scan,
  ...geometry,
  ...detector,
  ...faults,
});

export type XrayControls = z.infer<typeof xrayControlsSchema>;
