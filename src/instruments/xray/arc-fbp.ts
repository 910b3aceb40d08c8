import { type Arc, arcOf, exactOutline } from '../../xray/arc/arc';
import { filterArc } from '../../xray/arc/filter';
import { arcScheme } from '../../xray/arc/scheme';
import { type ArcSettings, arcSettingsSchema } from '../../xray/arc/settings';
import { coverageOf } from '../../xray/coverage';
import { gridWarnings } from '../../xray/coverage-warnings';
import { hasOffsetDetector } from '../../xray/fbp/redundancy';
import { completeGrid, fieldOfView } from '../../xray/field-of-view';
import { degrees, type Geometry, type Pair } from '../../xray/geometry';
import { estimateScheme } from '../../xray/native/estimate';
import { sourceOf } from '../../xray/native/layout';
import { backprojectWeighted, runScheme } from '../../xray/native/run-scheme';
import { pipelineSettingsSchema } from '../../xray/settings';
import { analyseArc } from './analysis/arc';
import { defineXrayMethod } from './xray-method';

export const arcFbp = defineXrayMethod({
  id: 'arc-fbp',
  title: 'Arc-weighted FBP',
  summary:
    'For a fan or cone beam over less than a turn. It is exact inside the arc, even below half a turn plus the fan.',
  parameters: pipelineSettingsSchema.extend(arcSettingsSchema.shape),
  tasks: [filterArc, backprojectWeighted],
  objection(setup) {
    if (setup.pitch !== 0) return 'its source moves along a helix.';
    return setup.beam === 'parallel' ? 'it has a parallel beam, and not a fan or a cone.' : undefined;
  },
  plan(prepared, { grid: given, parameters }) {
    const { geometry } = prepared;
    const arc = arcOf(geometry);
    const grid = completeGrid(given, geometry);
    const outline = exactOutline(arc, sourceOf(geometry).toAxis, fieldOfView(geometry).radius);
    return {
      grid,
      ...(outline?.length && parameters.weighting !== 'parker' && { exactRegion: outline }),
      warnings: [...arcWarnings(geometry, arc, outline, parameters), ...gridWarnings(geometry, grid)],
      estimate: (wanted, work) => estimateScheme(prepared, arcScheme(geometry, arc, parameters, wanted), work),
      analyse: (showing) => analyseArc(arc, parameters, showing),
      partsSlices: true,
      run: (wanted, write, work, { slices }) =>
        runScheme(prepared, arcScheme(geometry, arc, parameters, wanted), write, work, slices),
    };
  },
});

function arcWarnings(
  geometry: Geometry,
  arc: Arc,
  outline: readonly Pair[] | undefined,
  { weighting }: ArcSettings,
): string[] {
  const warnings: string[] = [];
  const covers = `The views cover ${degrees(arc.length).toFixed(0)}°`;
  if (outline?.length === 0)
    warnings.push(
      `${covers}, too little for any part of the field to be exact. Expect smeared edges and wrong values. Try tv.`,
    );
  else if (outline && weighting === 'parker')
    warnings.push(`${covers}, too little for Parker’s weights. Expect shading everywhere. Use weighting=arc.`);
  else if (outline) {
    const chord = sourceOf(geometry).toAxis * Math.cos(arc.length / 2);
    const bearing = degrees(arc.start + arc.length / 2).toFixed(0);
    warnings.push(
      `${covers}, so values are exact only in the outlined region, where x cos ${bearing}° + y sin ${bearing}° is above ${chord.toFixed(1)} mm. The rest is shaded.${geometry.rows > 1 ? ' Away from the source’s plane a cone is approximate everywhere.' : ''}`,
    );
  }
  if (hasOffsetDetector(geometry))
    warnings.push('The detector is offset. arc-fbp needs the whole width of the object in every view.');
  if (coverageOf(geometry.angles).closed)
    warnings.push('The views cover a full turn, for which fbp is the better choice.');
  return warnings;
}
