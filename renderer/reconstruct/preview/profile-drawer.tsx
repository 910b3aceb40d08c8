import { X } from 'lucide-react';
import type { VolumeHeader } from '../../../src/model/volume';
import { IconButton } from '../../controls/button';
import { Pane } from '../../controls/layout';
import type { Picture } from '../../viewers/image/picture';
import type { Point } from '../../viewers/image/viewport';
import { Plot } from '../../viewers/plot/plot';
import { useScan } from '../session';
import { distancesAlong, valuesAlong } from './sampling';

interface ProfileProps {
  readonly line: readonly [Point, Point];
  readonly header: VolumeHeader;
  readonly curves: readonly { readonly label: string; readonly pictures: readonly Picture[] }[];
}

export function ProfileDrawer({ line, header, curves }: ProfileProps) {
  const { session } = useScan();
  const x = distancesAlong(line, header.grid.spacing[0]);
  const series = curves.map(({ label, pictures }) => ({ label, values: valuesAlong(pictures, line, x.length) }));
  const close = () => session.set({ profile: undefined, tool: { kind: 'pan' } });
  return (
    <Pane
      title="Line profile"
      className="drawer profile"
      tools={<IconButton icon={X} label="Close the profile" onClick={close} />}
    >
      <Plot
        label="Values along the line"
        x={x}
        series={series}
        xLabel={`Distance (${header.lengthUnit})`}
        yLabel={header.valueUnit}
      />
    </Pane>
  );
}
