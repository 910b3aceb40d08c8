import type { Dataset } from '../../../src/workbench/library/dataset';
import { api, receive } from '../../api/client';
import { showDialog } from '../../controls/dialog';
import { ImportDialog } from './import-dialog';
import { openVolumePath } from './open-volume';

/**
 * Adds paths to the library one by one, through the import dialog where there is something to check.
 * Several files of one export count once, and cancelling a dialog leaves the rest out.
 */
export async function* importPaths(paths: readonly string[]): AsyncGenerator<Dataset> {
  const seen = new Set<string>();
  for (const path of paths) {
    const survey = await receive(api.import.survey.$post({ json: { source: { path } } }));
    if (survey.kind === 'plain') {
      const dataset = await (survey.dataset === 'volume'
        ? openVolumePath(path)
        : receive(api.library.$post({ json: { source: { path }, kind: 'scan' } })));
      if (dataset === undefined) return;
      yield dataset;
      continue;
    }
    const identity = JSON.stringify([path.replace(/[^\\/]*$/, ''), survey]);
    if (seen.has(identity)) continue;
    seen.add(identity);
    const answer = await showDialog<Dataset | 'volume'>((close) => (
      <ImportDialog path={path} firstSurvey={survey} onClose={close} />
    ));
    const added = answer === 'volume' ? await openVolumePath(path) : answer;
    if (added === undefined) return;
    yield added;
  }
}
