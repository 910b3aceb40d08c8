import { Segmented } from '../../controls/inputs';
import { useInspected, useView } from '../inspected';
import { LayerControls } from './layer-controls';
import { MeasurePanel } from './measure-panel';
import { RenderingPanel } from './rendering-panel';
import { SlicesPanel } from './slices-panel';
import './panels.css';

const panels = { Slices: SlicesPanel, '3D': RenderingPanel, Measure: MeasurePanel };

export function SidePanel() {
  const { view, axisCount } = useInspected();
  const { panel } = useView('panel');
  const options = [
    { value: 'Slices', label: 'Display' },
    ...(axisCount === 3 ? [{ value: '3D', label: '3D' } as const] : []),
    { value: 'Measure', label: 'Measure' },
  ] as const;
  const Shown = panels[panel];
  return (
    <aside className="inspect-panel" aria-label="Display and measurements">
      <div className="panel-tabs">
        <Segmented label="Panel" value={panel} options={options} onChange={(next) => view.setState({ panel: next })} />
      </div>
      <LayerControls />
      <div className="scrolls">
        <Shown />
      </div>
    </aside>
  );
}
