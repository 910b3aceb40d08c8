import { groupOf, mergeSettings, type Settings } from '../../../src/model/recipe';
import type { ScanSource } from '../../../src/model/scan';
import type { Findings } from '../../../src/workbench/import/survey';

/** An export with the operator's corrections so far. Every part of the dialog shows and changes it. */
export interface Draft {
  readonly source: ScanSource;
  readonly findings: Findings;
  /** Only what the operator has set. It becomes the scan's recipe. */
  readonly settings: Settings;
  /** Takes undefined to go back to what the export says. A key such as `setup.beam` reaches into a group. */
  change(key: string, value: unknown): void;
}

/** The export's own values with the operator's laid over them. */
export const inEffect = ({ findings, settings }: Draft): Settings =>
  mergeSettings({ ...findings.defaults, setup: findings.setup }, settings);

export const setupOf = (draft: Draft): Settings => groupOf(inEffect(draft), 'setup');

export const hasSource = (draft: Draft): boolean => ['cone', 'fan'].includes(String(setupOf(draft).beam));

/** What must still be given before a slice can be made, as a sentence. */
export function stillNeeded(draft: Draft): string | undefined {
  const { sourceToAxis, sourceToDetector, pixel } = setupOf(draft);
  const needs = [
    hasSource(draft) && !(sourceToAxis && sourceToDetector) && 'both distances',
    hasSource(draft) && !pixel && 'the pixel size',
    !draft.findings.angles && !draft.settings.angles && 'the angles',
  ].filter((need) => need !== false);
  return needs.length > 0 ? `Give ${new Intl.ListFormat('en-GB').format(needs)}.` : undefined;
}
