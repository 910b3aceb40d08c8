/** Only the last half minute counts, since a job's early steps often run at another pace. */
const windowSeconds = 30;
const leastSeconds = 1;

/** Estimates a job's remaining time from its recent pace. */
export class TimeLeft {
  private readonly samples: { seconds: number; share: number }[] = [];

  /** Notes the progress at a time, and gives the seconds left once there is enough to judge by. */
  at(seconds: number, share: number): number | undefined {
    const { samples } = this;
    samples.push({ seconds, share });
    while (samples.length > 2 && seconds - samples[1].seconds > windowSeconds) samples.shift();
    const elapsed = seconds - samples[0].seconds;
    const gained = share - samples[0].share;
    return elapsed >= leastSeconds && gained > 0 ? ((1 - share) * elapsed) / gained : undefined;
  }
}
