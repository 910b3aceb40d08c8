import { Activity, ChartSpline, Grip, Sigma, Sparkles, Triangle } from 'lucide-react';
import type { Question } from '../../../src/analysis/measurement';
import { Button, Hint } from '../../controls/button';
import { Notice, Section } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { useInspected } from '../inspected';
import { askDenoise, askPorosity, askSurface, chosenBox } from '../measure/analysis-dialogs';
import { MeasurementRow } from '../measure/measurement-row';
import { addMeasurement, useMeasurements } from '../measure/measurements';
import { nearestVoxel } from '../view-state';

export function MeasurePanel() {
  const inspected = useInspected();
  const { axisCount, isLive, header, view, space } = inspected;
  const { data = [], error } = useMeasurements(inspected);
  const ask = (question: Question) => addMeasurement(inspected, question);
  const focus = () => nearestVoxel(space, view.getState().focus);
  const analyses = [
    {
      label: 'Statistics',
      icon: Sigma,
      axes: 1,
      hint: 'Mean, deviation and extremes of all voxels in the clipping box',
      run: () => ask({ kind: 'statistics', box: chosenBox(inspected) }),
    },
    {
      label: 'Porosity…',
      icon: Grip,
      axes: 2,
      hint: 'Finds and sizes the closed pores',
      run: () => askPorosity(inspected),
    },
    {
      label: 'MTF',
      icon: ChartSpline,
      axes: 2,
      hint: 'Sharpness, from the edge of a cylinder in the XY slice',
      run: () => ask({ kind: 'mtf', box: chosenBox(inspected), slice: focus()[2] }),
    },
    {
      label: 'FSC',
      icon: Activity,
      axes: header.provenance ? 2 : 4,
      hint: 'Resolution around the crosshair, from odd and even views',
      run: () => ask({ kind: 'fsc', around: focus() }),
    },
    {
      label: 'Denoise…',
      icon: Sparkles,
      axes: 1,
      hint: 'A Gaussian or median filter, as a new result',
      run: () => askDenoise(inspected),
    },
    { label: 'Surface…', icon: Triangle, axes: 3, hint: 'Saves a surface as STL', run: () => askSurface(inspected) },
  ];
  if (isLive) return <p className="panel-note muted">Measuring starts once the result is finished.</p>;
  return (
    <>
      <div className="analyses">
        {analyses.map(({ label, icon, axes, hint, run }) => (
          <Hint key={label} text={hint}>
            <Button icon={icon} disabled={axisCount < axes} onClick={() => attempt(run)}>
              {label}
            </Button>
          </Hint>
        ))}
      </div>
      <Section title="Measurements">
        {error && <Notice tone="error">{error.message}</Notice>}
        {data.length === 0 && (
          <p className="muted">
            Draw on a slice with a tool from the toolbar, or choose an analysis above. Each is saved with the result.
          </p>
        )}
        <ul className="measurements" aria-label="Measurements">
          {data.map((measurement) => (
            <MeasurementRow key={measurement.id} measurement={measurement} />
          ))}
        </ul>
      </Section>
    </>
  );
}
