import { useQuery } from '@tanstack/react-query';
import { Box, ScanLine } from 'lucide-react';
import type { Dataset } from '../../src/workbench/library/dataset';
import { api, receive } from '../api/client';
import { StillPicture } from '../viewers/image/picture-canvas';

/** An icon stands in while there is no picture, as for a scan whose drive is away. */
export function Thumbnail({ dataset: { id, kind } }: { readonly dataset: Dataset }) {
  const { data } = useQuery({
    queryKey: ['thumbnail', id],
    queryFn: () => receive(api.library[':id'].thumbnail.$get({ param: { id } })),
  });
  const Icon = kind === 'scan' ? ScanLine : Box;
  return <span className="thumbnail">{data ? <StillPicture picture={data} /> : <Icon />}</span>;
}
