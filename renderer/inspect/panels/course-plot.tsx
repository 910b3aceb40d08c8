import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { withUnit } from '../../../src/analysis/csv';
import { api, receive, until } from '../../api/client';
import { Plot } from '../../viewers/plot/plot';
import { useInspected, useView } from '../inspected';
import { nearestVoxel } from '../view-state';

/** The value under the crosshair in every frame. A click goes to a frame. */
export function CoursePlot() {
  const { id, header, space, view, revision } = useInspected();
  const { focus, channel, time } = useView('focus', 'channel', 'time');
  const query = { channel: String(channel), voxel: nearestVoxel(space, focus).join() };
  const { data: values = new Float32Array() } = useQuery({
    queryKey: ['volume', id, 'course', revision, query],
    queryFn: ({ signal }) => receive(api.volumes[':id'].course.$get({ param: { id }, query }, until(signal))),
    placeholderData: keepPreviousData,
  });
  const { first, step } = header.time ?? { first: 0, step: 1 };
  return (
    <div className="course-plot">
      <Plot
        label="The value under the crosshair over time"
        x={values.map((_, frame) => first + frame * step)}
        xLabel={header.time ? withUnit('Time', header.time.unit) : 'Frame'}
        series={[{ label: 'At the crosshair', values }]}
        marks={[first + time * step]}
        onPick={(frame) => view.setState({ time: frame })}
      />
    </div>
  );
}
