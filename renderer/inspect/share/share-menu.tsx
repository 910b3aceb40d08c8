import { Camera, ChevronDown, FileText, Grid2x2, Images, Share, Sheet } from 'lucide-react';
import { figuresCsv } from '../../../src/analysis/csv';
import { api, receive } from '../../api/client';
import { Button } from '../../controls/button';
import { Menu } from '../../controls/menu';
import { notify } from '../../controls/toasts';
import { latticeOn } from '../../viewers/volume/plane';
import { type Inspected, useInspected, useView } from '../inspected';
import { useMeasurements } from '../measure/measurements';
import { planeOf, sliceNumberOf } from '../navigate';
import { makeReport } from './make-report';
import { photograph, pngOf } from './photograph';
import { chooseDestination, saveDocument } from './saving';

export function ShareMenu() {
  const inspected = useInspected();
  const { name, header, axisCount, isLive } = inspected;
  const { active, maximised } = useView('active', 'maximised');
  const { data: measurements = [] } = useMeasurements(inspected);
  const savePicture = (selector: string, suffix = '') =>
    saveDocument(inspected, name + suffix, '.png', () =>
      photograph(document.querySelector(selector) as Element).then(pngOf),
    );
  const panes = axisCount < 3 || maximised ? [] : ([active, '3D'] as const);
  const items = [
    {
      label: 'Picture as shown…',
      icon: Images,
      onSelect: () => savePicture(panes.length > 0 ? '.inspect-views' : '.view-pane:not(.hidden) .view-body'),
    },
    ...panes.map((pane) => ({
      label: `Picture of the ${pane} view…`,
      icon: Camera,
      onSelect: () => savePicture(`.view-pane[aria-label="${pane}"] .view-body`, ` ${pane}`),
    })),
    {
      label: axisCount === 1 ? 'Values…' : `Values of the ${active} slice…`,
      icon: Grid2x2,
      onSelect: () => saveSliceValues(inspected),
    },
    {
      label: 'Measurements as CSV…',
      icon: Sheet,
      disabled: measurements.length === 0,
      onSelect: () =>
        saveDocument(inspected, `${name} measurements`, '.csv', () => figuresCsv(name, header, measurements)),
    },
    {
      label: 'Report…',
      icon: FileText,
      onSelect: () => saveDocument(inspected, `${name} report`, '.html', () => makeReport(inspected, measurements)),
    },
  ];
  return (
    <Menu items={items}>
      <Button icon={Share} disabled={isLive}>
        Share
        <ChevronDown />
      </Button>
    </Menu>
  );
}

/** The whole plane, or slab, as 32-bit floats at full resolution, whatever the zoom. */
async function saveSliceValues(inspected: Inspected): Promise<void> {
  const { id, name, source, view } = inspected;
  const { active, interpolate, slabMode, slabThickness } = view.getState();
  const plane = planeOf(inspected, active);
  const placed = latticeOn(plane, { level: 0, slab: slabMode && { mode: slabMode, thickness: slabThickness } });
  const to =
    placed &&
    (await chooseDestination(
      'Save the slice’s values',
      `${name} ${active} ${sliceNumberOf(plane).number}`,
      '.npy',
      '.tif',
      '.tiff',
    ));
  if (!placed || !to) return;
  await receive(
    api.inspection[':id'].slice.$post({
      param: { id },
      json: { lattice: placed.lattice, layer: source.layer, interpolate, to },
    }),
  );
  notify({ message: `Saved ${to.path}.` });
}
