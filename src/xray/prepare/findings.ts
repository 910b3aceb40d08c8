/** Collects what preparing a scan found by itself, and what the operator should know. */
export interface Findings {
  /** By the name of the setting that would give the same result. */
  readonly found: Record<string, unknown>;
  readonly warnings: string[];
}
