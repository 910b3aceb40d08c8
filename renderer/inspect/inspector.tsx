import { useMemo } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import { layerOf, wholeBox } from '../../src/model/volume';
import { Notice } from '../controls/layout';
import { useDatasets } from '../library/datasets';
import type { Source } from '../viewers/volume/data/chunk-cache';
import { useService } from '../viewers/volume/data/use-service';
import { spaceOf } from '../viewers/volume/space';
import { useBindings } from './bindings';
import { fittedWindow } from './fitted-window';
import { type Inspected, InspectedContext, useVolumeInfo, type VolumeInfo, viewOf } from './inspected';
import { Details } from './measure/details';
import { SidePanel } from './panels/side-panel';
import { WithAnalysis } from './result-analysis';
import { Toolbar } from './toolbar';
import { Views } from './views';

interface InspectorProps {
  readonly id: string;
  readonly name: string;
  readonly info: VolumeInfo;
  readonly isLive: boolean;
}

const framesInHistogram = 8;

export function Inspector({ id, name, info, isLive }: InspectorProps) {
  const { header, revision } = info;
  const view = viewOf(id, header);
  const { channel, time, otherId, chosenWindow } = useStore(
    view,
    useShallow(({ channel, time, otherId, windows }) => ({ channel, time, otherId, chosenWindow: windows[channel] })),
  );
  const sourceAt = (at: number): Source => ({ id, revision, levels: info.levels, layer: layerOf(header, channel, at) });

  const count = Math.min(header.frames ?? 1, framesInHistogram);
  const times = Array.from({ length: count }, (_, i) =>
    Math.round((i * ((header.frames ?? 1) - 1)) / (count - 1 || 1)),
  );
  // A large volume's survey would hold up its first slices, so a glance sets their window and the survey follows.
  const isLarge = info.levels.length > 3;
  const glance = useService('glance', isLarge ? sourceAt(0) : undefined);
  const survey = useService('survey', isLarge && glance.isBusy && !glance.value ? undefined : times.map(sourceAt));
  const { histogram, subject = wholeBox(header.grid) } = survey.value ?? {};
  const known = histogram ?? glance.value;
  const fitted = useMemo(() => fittedWindow(known, header), [known, header]);

  const otherRecord = useDatasets().find((dataset) => dataset.id === otherId);
  const otherInfo = useVolumeInfo(otherRecord?.id).data;
  const other = otherRecord &&
    otherInfo && {
      ...otherInfo,
      id: otherRecord.id,
      name: otherRecord.name,
      source: {
        id: otherRecord.id,
        revision: otherInfo.revision,
        levels: otherInfo.levels,
        layer: layerOf(otherInfo.header, channel, time),
      },
    };

  const inspected: Inspected = {
    ...info,
    id,
    name,
    isLive,
    view,
    histogram,
    fault: survey.fault,
    other,
    source: sourceAt(time),
    subject: isLive ? wholeBox(header.grid) : subject,
    space: spaceOf(header.grid),
    axisCount: header.grid.size[2] === 1 ? 2 : header.grid.size.length,
    window: chosenWindow ?? fitted,
    hasWindow: known !== undefined,
  };
  useBindings(inspected);
  return (
    <InspectedContext value={inspected}>
      <div className="inspect">
        <Toolbar />
        <div className="inspect-stage">
          {survey.fault && <Notice tone="error">{survey.fault}</Notice>}
          <WithAnalysis>
            <Views />
          </WithAnalysis>
          <Details />
        </div>
        <SidePanel />
      </div>
    </InspectedContext>
  );
}
