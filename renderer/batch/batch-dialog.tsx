import { Play } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { formatBytes } from '../../src/model/bytes';
import { Button } from '../controls/button';
import { Dialog, showDialog } from '../controls/dialog';
import { formatDuration } from '../controls/format';
import { Checkbox } from '../controls/inputs';
import { Notice } from '../controls/layout';
import { type Batch, changeItem, checkBatch, isQueued, queueBatch, useBatch } from './batch';
import { BatchRow } from './batch-row';
import './batch.css';

export const showBatch = () => showDialog((close) => <BatchDialog onClose={close} />);

/** Picks scans for one recipe and tries them. Once they are queued, it is their summary. */
function BatchDialog({ onClose }: { readonly onClose: () => void }) {
  const { batch } = useBatch();
  const [step, setStep] = useState<'checking' | 'queueing'>();
  const dryRun = useRef<AbortController>(undefined);
  useEffect(() => () => dryRun.current?.abort(), []);
  if (!batch) return null;

  const count = batch.items.filter(({ isChosen }) => isChosen).length;
  const take = (next: typeof step, work: Promise<void>) => {
    setStep(next);
    void work.finally(() => setStep(undefined));
  };
  const check = () => {
    dryRun.current = new AbortController();
    take('checking', checkBatch(batch, dryRun.current.signal));
  };
  const isIdle = step === undefined && count > 0;
  const footer = isQueued(batch) ? (
    <Button variant="primary" onClick={() => onClose()}>
      Hide
    </Button>
  ) : (
    <>
      <Button busy={step === 'checking'} disabled={!isIdle} onClick={check}>
        Dry run
      </Button>
      <Button variant="primary" icon={Play} disabled={!isIdle} onClick={() => take('queueing', queueBatch(batch))}>
        {count === 1 ? 'Reconstruct 1 scan' : `Reconstruct ${count} scans`}
      </Button>
    </>
  );
  return (
    <Dialog title={`Many scans, with the recipe of ${batch.origin}`} width={940} footer={footer} onClose={onClose}>
      <BatchTable batch={batch} isLocked={step !== undefined || isQueued(batch)} />
      {!isQueued(batch) && <Totals batch={batch} />}
    </Dialog>
  );
}

function BatchTable({ batch, isLocked }: { readonly batch: Batch; readonly isLocked: boolean }) {
  const items = isQueued(batch) ? batch.items.filter(({ isChosen }) => isChosen) : batch.items;
  const emptyCentre = batch.recipe.settings.centre === 'auto' ? 'Find' : 'Default';
  const chooseAll = (isChosen: boolean) => {
    for (const { scanId } of items) changeItem(scanId, { isChosen });
  };
  return (
    <div className="batch-table">
      <table aria-label="Scans of the batch">
        <thead>
          <tr>
            <th>
              <Checkbox
                label="All scans"
                value={items.every(({ isChosen }) => isChosen)}
                disabled={isLocked}
                onChange={chooseAll}
              >
                Scan
              </Checkbox>
            </th>
            {batch.hasCentre && <th>Centre</th>}
            {['Size', 'Time', 'Disk', 'State'].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item) => (
            <BatchRow
              key={item.scanId}
              item={item}
              centreHint={batch.hasCentre ? emptyCentre : undefined}
              isLocked={isLocked}
            />
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Totals({ batch }: { readonly batch: Batch }) {
  const ready = batch.items.flatMap(({ isChosen, check }) => (isChosen && check?.state === 'ready' ? [check] : []));
  if (ready.length === 0)
    return (
      <p className="muted">A dry run checks and aligns each scan, and estimates time and disk. It writes nothing.</p>
    );
  const seconds = ready.reduce((sum, check) => sum + (check.seconds ?? 0), 0);
  const diskBytes = ready.reduce((sum, check) => sum + check.diskBytes, 0);
  const free = ready[0].freeBytes ?? Number.POSITIVE_INFINITY;
  return (
    <>
      <p className="muted">
        {ready.length} ready: about {formatDuration(seconds)} and {formatBytes(diskBytes)} in all.
      </p>
      {diskBytes > free && <Notice tone="warning">The library’s drive has only {formatBytes(free)} free.</Notice>}
    </>
  );
}
