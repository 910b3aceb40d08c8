import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { queries } from '../api/queries';
import { Button } from '../controls/button';
import { EmptyState, ProgressBar } from '../controls/layout';
import { useScan } from './session';

interface AnswerFrameProps {
  /** What is awaited, such as `The preview`. */
  readonly subject: string;
  /** What is drawn belongs to earlier settings. It fades, so that it cannot pass for the answer. */
  readonly isOutdated: boolean;
  /** More is to come, as when a coarse picture is being refined. */
  readonly isWorking: boolean;
  readonly error?: string;
  readonly children: ReactNode;
}

/** Wraps viewers, and shows whether what they draw is the answer to the present settings. */
export function AnswerFrame({ subject, isOutdated, isWorking, error, children }: AnswerFrameProps) {
  const { scanId } = useScan().session;
  if (error) {
    return (
      <EmptyState icon={CircleAlert} title={`${subject} cannot be made`} text={error}>
        <Button onClick={() => queries.invalidateQueries({ queryKey: ['scan', scanId] })}>Try again</Button>
      </EmptyState>
    );
  }
  return (
    <div className="answer" aria-busy={isWorking} data-outdated={isOutdated || undefined}>
      {children}
      {isWorking && <ProgressBar label={`${subject} is being made`} />}
    </div>
  );
}
