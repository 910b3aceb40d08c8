import { describeLayer } from '../../../src/analysis/csv';
import type { Measurement } from '../../../src/analysis/measurement';
import { messageOf } from '../../../src/model/errors';
import { api, receive } from '../../api/client';
import { formatNumber } from '../../controls/format';
import { sliceNames } from '../../viewers/volume/plane';
import type { Inspected } from '../inspected';
import { planeOf, sliceNumberOf } from '../navigate';
import { describeValue, type Facts, flatten, gridFacts, recipeFacts, warningsOf } from '../recipe-facts';
import { photograph } from './photograph';
import { reportHtml } from './report';

/** The report of a volume, with the views as they are on the screen. */
export async function makeReport(inspected: Inspected, measurements: readonly Measurement[]): Promise<string> {
  const { name, path, header } = inspected;
  const { provenance } = header;
  const pictures = [];
  for (const pane of document.querySelectorAll('.view-pane:not(.hidden):has(canvas)')) {
    const photo = await photograph(pane.querySelector('.view-body') ?? pane);
    pictures.push({ caption: captionOf(inspected, pane.getAttribute('aria-label') ?? ''), source: photo.toDataURL() });
  }
  const { grid } = header;
  return reportHtml({
    name,
    header,
    pictures,
    measurements,
    date: new Date().toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' }),
    warnings: warningsOf(inspected),
    tables: {
      Source: {
        ...(provenance && { Scan: provenance.source.path, 'Made by': `Tomodesk ${provenance.version}` }),
        Result: path,
      },
      Volume: {
        ...gridFacts(inspected),
        Middle: `${describeValue(grid.centre)} ${header.lengthUnit}`,
        ...(grid.rotation && { Rotation: `${grid.rotation}°` }),
      },
      Geometry: await geometryOf(inspected),
      Recipe: provenance ? { ...recipeFacts(inspected), 'all else': 'default' } : recipeFacts(inspected),
    },
  });
}

async function geometryOf({ id, header }: Inspected): Promise<Facts> {
  if (!header.provenance) return {};
  return receive(api.inspection[':id'].geometry.$get({ param: { id } })).then(flatten, (error: unknown) => ({
    'Not known': messageOf(error),
  }));
}

function captionOf(inspected: Inspected, pane: string): string {
  const { header, window, source, other, view, axisCount } = inspected;
  const slice = sliceNames.find((name) => name === pane);
  const parts = [
    slice && axisCount === 3 ? `${slice} slice ${sliceNumberOf(planeOf(inspected, slice)).number}` : pane,
    describeLayer(header, source.layer),
    slice && other && `compared with ${other.name} (${view.getState().comparison.toLowerCase()})`,
    slice && `window ${window.map((limit) => formatNumber(limit)).join(' to ')} ${header.valueUnit}`,
  ];
  return parts.filter(Boolean).join(', ');
}
