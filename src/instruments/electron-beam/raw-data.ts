import { rowOf } from '../../math/dense/matrix';
import type { Floats } from '../../math/vectors';
import type { RawData } from '../instrument';
import { countingAxis, type DrawingView, drawingIn, type ImageView, type RawView } from '../raw-data';
import { checkFrameIndex } from '../shared/frame-checks';
import { type BeamSetup, onArc, wallsOf } from './setup';
import { type BeamData, leastPhotons, openSignalOf, photonsOf, readBeamData } from './signals';

/** The frames of a series are its sweeps. Those of a single sweep are its sources. */
export const beamRawData: RawData<BeamSetup> = {
  async overview(problem, work) {
    const data = await readBeamData(problem, work);
    const { energies, spectrum } = data.tables;
    const fewest = photonsOf(data, 0).reduce(
      (least, photons, ray) => (data.rays[ray].gain > 0 ? Math.min(least, photons) : least),
      Number.POSITIVE_INFINITY,
    );
    const spectrumView: RawView = {
      kind: 'curves',
      title: 'Spectrum',
      unit: 'photons/cm² at 1 m',
      x: { title: 'Energy', unit: 'keV', values: Float32Array.from(energies) },
      series: [{ label: 'In each cell', style: 'bars', values: Float32Array.from(spectrum) }],
    };
    return {
      frames: data.frames ?? data.sourceAngles.length,
      frameTitle: data.frames ? 'Sweep' : 'Source',
      figures: [{ title: 'Fewest photons on a ray', value: fewest, unit: '' }],
      views: [...(data.frames ? [] : [{ ...sinogramOf(data, 0), rowsAreFrames: true }]), spectrumView],
    };
  },
  async frame(problem, index, work) {
    const data = await readBeamData(problem, work);
    const sources = data.sourceAngles.length;
    checkFrameIndex(index, data.frames ?? sources, 'frame');
    const [sweep, source] = data.frames ? [index, Math.floor(sources / 2)] : [0, index];
    const sinogram = sinogramOf(data, sweep);
    const ofSource = (values: Floats) =>
      Float32Array.from(values.subarray(source * sinogram.x.count, (source + 1) * sinogram.x.count));
    const photons = ofSource(photonsOf(data, sweep));
    const photonsView: RawView = {
      kind: 'curves',
      title: 'Photons on the source’s rays',
      unit: '',
      logarithmic: 'y',
      x: sinogram.x,
      series: [
        { label: 'Photons', values: photons },
        { label: 'Too few', style: 'dashed', tone: 'red', values: photons.map(() => leastPhotons) },
      ],
    };
    return [
      ...(data.frames ? [sinogram] : []),
      arcsDrawing(problem.setup, data, source, ofSource(sinogram.values)),
      photonsView,
    ];
  },
};

function sinogramOf({ signals, rays, tables, sourceAngles, detectorAngles }: BeamData, frame: number): ImageView {
  const open = openSignalOf(tables);
  return {
    kind: 'image',
    title: 'Sinogram',
    hint: '−ln(signal / open beam)',
    unit: '',
    x: countingAxis('Detector', detectorAngles.length),
    y: countingAxis('Source', sourceAngles.length),
    values: Float32Array.from(rowOf(signals, frame), (signal, ray) => Math.log((rays[ray].gain * open) / signal)),
  };
}

function arcsDrawing(setup: BeamSetup, data: BeamData, source: number, depths: Float32Array): DrawingView {
  const spots = Array.from(data.sourceAngles, (angle) => onArc(setup.sourceRadius, angle));
  const detectors = Array.from(data.detectorAngles, (angle) => onArc(setup.detectorRadius, angle));
  return {
    ...drawingIn('mm'),
    title: 'Target, pipe and detectors',
    unit: '',
    colourMap: 'Viridis',
    overlays: [
      { kind: 'lines', lines: detectors.map((detector) => [spots[source], detector]), values: depths },
      { kind: 'lines', lines: wallsOf(setup.pipe), tone: 'white' },
      { kind: 'lines', lines: [spots], tone: 'amber', label: 'Target' },
      { kind: 'lines', lines: [detectors], tone: 'blue', label: 'Detectors' },
    ],
    ...(!data.frames && { targets: spots.map((spot, frame) => ({ frame, shape: [spot] })) }),
  };
}
