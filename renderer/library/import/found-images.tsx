import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api, receive, until } from '../../api/client';
import { Spinner } from '../../controls/button';
import { FactList } from '../../controls/fact-list';
import { Notice } from '../../controls/layout';
import { StillPicture } from '../../viewers/image/picture-canvas';
import { type Draft, inEffect } from './draft';

const formatNames: Readonly<Record<string, string>> = {
  bruker: 'Bruker SkyScan',
  dxchange: 'DXchange',
  nexus: 'NeXus',
  'north-star': 'North Star',
  'rx-solutions': 'RX Solutions',
};

function formatName(format: string): string {
  const words = format
    .replace('-', ' ')
    .replace(/\b(tiff|png|fits|hdf5|mrc|rtk|matlab|tescan|yxlon|npy)\b/, (word) => word.toUpperCase());
  return formatNames[format] ?? words[0].toUpperCase() + words.slice(1);
}

/** Thumbnails and counts of what the export holds. */
export function FoundImages({ draft }: { readonly draft: Draft }) {
  const { source, findings } = draft;
  const { transpose, flipColumns, flipRows } = inEffect(draft);
  const json = {
    source,
    orientation: { transpose: transpose === true, flipColumns: flipColumns === true, flipRows: flipRows === true },
  };
  const { data: thumbnails } = useQuery({
    queryKey: ['import', 'thumbnails', json],
    queryFn: ({ signal }) => receive(api.import.thumbnails.$post({ json }, until(signal))),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const facts = {
    Format: formatName(findings.format),
    Views: findings.views,
    Size: `${findings.columns} × ${findings.rows} px`,
    Flats: findings.flats || 'None',
    Darks: findings.darks || 'None',
  };
  return (
    <>
      <div className="import-thumbnails">
        {thumbnails?.map((picture) => (
          <figure
            key={picture.title}
            data-fills={picture.title === 'Sinogram' || picture.width > 6 * picture.height || undefined}
          >
            <StillPicture picture={picture} />
            <figcaption>{picture.title}</figcaption>
          </figure>
        ))}
        {!thumbnails?.length && <p className="import-blank">{thumbnails ? 'No image could be read.' : <Spinner />}</p>}
      </div>
      <FactList facts={facts} className="import-facts" />
    </>
  );
}

/** Faulty images, and everything that was guessed or ignored. */
export function ImportNotes({ draft: { source, findings } }: { readonly draft: Draft }) {
  const { data: faults = [] } = useQuery({
    queryKey: ['import', 'faults', source],
    queryFn: ({ signal }) => receive(api.import.faults.$post({ json: { source } }, until(signal))),
    gcTime: 0,
  });
  return [...new Set([...faults, ...findings.warnings])].map((note) => (
    <Notice key={note} tone={faults.includes(note) ? 'error' : 'warning'}>
      {note}
    </Notice>
  ));
}
