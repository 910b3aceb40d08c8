import type { Triple } from '../../../model/grid';
import type { RigPart } from '../../simulator';
import { around, times } from '../../xray/simulator/objects/piece';
import type { BeamControls } from './controls';
import type { Patch } from './flows';

const piecesPerArc = 20;
const drawnElectronPaths = 9;

/** The pipe stands along z, between the two arcs. The gun above steers its beam onto the target. */
export function beamRig(controls: BeamControls, contents: readonly Patch[]): RigPart[] {
  const { sourceRadius, sourceMiddle, sourceSpan, detectorRadius, detectorMiddle, detectorSpan, innerRadius, wall } =
    controls;
  const unit = sourceRadius / 10;
  const bearings = (middle: number, span: number, count: number) =>
    times(count, (index) => middle + span * ((index + 0.5) / count - 0.5));
  const arc = (role: RigPart['role'], radius: number, middle: number, span: number) =>
    bearings(middle, span, piecesPerArc).map(
      (bearing): RigPart => ({
        role,
        shape: 'box',
        centre: around(radius + unit / 2, bearing, 0),
        rotation: [0, 0, bearing],
        size: [unit, (Math.PI * (radius + unit / 2) * span) / (180 * piecesPerArc), 1.2 * unit],
      }),
    );
  const gunAt = (height: number): Triple => around(0.95 * sourceRadius, sourceMiddle, height * unit);
  const spot = around(sourceRadius, sourceMiddle, 0);
  const length = 22 * unit;
  const diameter = 2 * (innerRadius + wall);
  return [
    ...arc('source', sourceRadius, sourceMiddle, sourceSpan),
    ...arc('detector', detectorRadius, detectorMiddle, detectorSpan),
    { role: 'source', shape: 'cylinder', centre: gunAt(15), size: [2 * unit, 2 * unit, 5 * unit] },
    { role: 'frame', shape: 'cylinder', centre: gunAt(12), size: [3.2 * unit, 3.2 * unit, 1.5 * unit] },
    {
      role: 'beam',
      shape: 'rays',
      lines: bearings(sourceMiddle, sourceSpan, drawnElectronPaths).map((bearing) => [
        gunAt(11.5),
        around(sourceRadius, bearing, 0),
      ]),
    },
    {
      role: 'beam',
      shape: 'rays',
      filled: true,
      lines: bearings(detectorMiddle, detectorSpan, piecesPerArc).map((bearing) => [
        spot,
        around(detectorRadius, bearing, 0),
      ]),
    },
    { role: 'object', shape: 'cylinder', centre: [0, 0, 0], size: [diameter, diameter, length] },
    { role: 'frame', shape: 'cylinder', centre: [0, 0, -length / 2], size: [1.3 * diameter, 1.3 * diameter, unit] },
    ...contents
      .filter(
        ({ centre, radii, metal, gas }) =>
          metal + gas === 1 && Math.hypot(...centre) < innerRadius && radii[0] > innerRadius / 30,
      )
      .map(
        ({ centre, radii, metal }): RigPart => ({
          role: 'detail',
          shape: metal ? 'cylinder' : 'ellipsoid',
          centre: [...centre, 0],
          size: [2 * radii[0], 2 * radii[1], metal ? length : 2 * radii[0]],
        }),
      ),
  ];
}
