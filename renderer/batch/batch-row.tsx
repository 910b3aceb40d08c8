import { formatBytes } from '../../src/model/bytes';
import type { JobStatus } from '../../src/workbench/jobs/job';
import type { ReconstructionFacts } from '../../src/workbench/jobs/reconstruction-job';
import { formatDuration, formatNumber } from '../controls/format';
import { Checkbox, NumberInput } from '../controls/inputs';
import { describeStatus } from '../jobs/job-row';
import { useJob } from '../jobs/jobs';
import { type BatchItem, type Check, changeItem } from './batch';

interface Shown extends Partial<ReconstructionFacts> {
  readonly text: string;
  readonly tone?: 'good' | 'warning' | 'error';
  readonly time?: string;
  readonly diskBytes?: number;
}

function outcome(word: string, warnings: readonly string[]): Shown {
  return warnings.length === 0
    ? { text: word, tone: 'good' }
    : { text: `${word}. ${warnings.join(' ')}`, tone: 'warning' };
}

function shownForCheck(check: Check | undefined): Shown {
  if (!check) return { text: '' };
  if (check.state === 'checking') return { text: 'Checking…' };
  if (check.state === 'refused') return { text: check.message, tone: 'error' };
  const time = check.seconds ? `≈ ${formatDuration(check.seconds)}` : undefined;
  return { ...check, ...outcome('Ready', check.warnings), time };
}

function shownForJob(status: JobStatus | undefined): Shown {
  if (!status) return { text: 'No longer in the list of jobs' };
  if (status.state !== 'done')
    return { text: describeStatus(status), tone: status.state === 'failed' ? 'error' : undefined };
  const facts = status.outcome.value as ReconstructionFacts | undefined;
  return { ...facts, ...outcome('Done', facts?.warnings ?? []), time: formatDuration(status.seconds) };
}

interface RowProps {
  readonly item: BatchItem;
  /** What stands in an empty box for the centre. Absent for an instrument that has none. */
  readonly centreHint?: string;
  readonly isLocked: boolean;
}

export function BatchRow({ item, centreHint, isLocked }: RowProps) {
  const { scanId, name, isChosen, jobId } = item;
  const job = useJob(jobId ?? '');
  const checked = shownForCheck(isChosen ? item.check : undefined);
  const shown: Shown =
    jobId === undefined
      ? checked
      : { ...(job?.status.state !== 'failed' && checked), tone: undefined, ...shownForJob(job?.status) };
  const centre = item.centre ?? shown.centre ?? checked.centre;
  const setCentre = (typed?: number) => changeItem(scanId, { centre: typed, check: undefined });
  return (
    <tr>
      <th scope="row" title={name}>
        <Checkbox
          label={name}
          value={isChosen}
          disabled={isLocked}
          onChange={(value) => changeItem(scanId, { isChosen: value })}
        >
          <span className="ellipsis">{name}</span>
        </Checkbox>
      </th>
      {centreHint && jobId !== undefined && (
        <td>{centre === undefined ? centreHint : `${formatNumber(centre, 6)} px`}</td>
      )}
      {centreHint && jobId === undefined && (
        <td className="batch-centre">
          <NumberInput
            label={`Centre of ${name}`}
            unit="px"
            value={item.centre}
            placeholder={centre === undefined ? centreHint : formatNumber(centre, 6)}
            disabled={isLocked || !isChosen}
            onChange={setCentre}
            onClear={setCentre}
          />
        </td>
      )}
      <td>{shown.size?.join(' × ')}</td>
      <td>{shown.time}</td>
      <td>{shown.diskBytes && formatBytes(shown.diskBytes)}</td>
      <td className="batch-state" data-tone={shown.tone}>
        {shown.text}
      </td>
    </tr>
  );
}
