import { Ellipsis, File, FlaskConical, Folder, Plus } from 'lucide-react';
import { useState } from 'react';
import type { Dataset } from '../../src/workbench/library/dataset';
import { Button } from '../controls/button';
import { Notice, Pane } from '../controls/layout';
import { Menu, type MenuItem } from '../controls/menu';
import { showDataset, useNavigation } from '../shell/navigation';
import { actionsFor } from './dataset-actions';
import { useLibrary } from './datasets';
import { chooseAndOpen } from './open';
import { trySample } from './sample';
import { Thumbnail } from './thumbnail';
import './library.css';

const openItems: MenuItem[] = [
  { label: 'Open a file…', icon: File, onSelect: () => chooseAndOpen('file') },
  { label: 'Open a folder…', icon: Folder, onSelect: () => chooseAndOpen('folder') },
  { label: 'Try a sample', icon: FlaskConical, onSelect: trySample },
];

/** A search box appears once the list is longer than this. */
const fewDatasets = 8;

/** Scans with their results beneath, and volumes that were opened on their own. */
export function LibraryPanel() {
  const { data, error } = useLibrary();
  const [search, setSearch] = useState('');
  const datasets = data?.datasets ?? [];
  const scanIdOf = (dataset: Dataset) => (dataset.kind === 'volume' ? dataset.scanId : undefined);
  const matches = ({ name }: Dataset) => name.toLowerCase().includes(search.toLowerCase());
  const families = datasets
    .filter((dataset) => !datasets.some(({ id }) => id === scanIdOf(dataset)))
    .map((head) => ({ head, results: datasets.filter((dataset) => scanIdOf(dataset) === head.id) }))
    .filter(({ head, results }) => matches(head) || results.some(matches));
  const tools = (
    <Menu items={openItems}>
      <Button variant="quiet" icon={Plus}>
        Open
      </Button>
    </Menu>
  );
  return (
    <Pane title="Library" tools={tools}>
      {(datasets.length > fewDatasets || search !== '') && (
        <span className="input library-search">
          <input
            aria-label="Search the library"
            placeholder="Search"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
        </span>
      )}
      <div className="library scrolls">
        {[...(error ? [error.message] : []), ...(data?.problems ?? [])].map((problem) => (
          <Notice key={problem} tone="warning">
            {problem}
          </Notice>
        ))}
        {families.map(({ head, results }) => (
          <div key={head.id}>
            <DatasetRow dataset={head} />
            <div className="library-results">
              {results.map((result) => (
                <DatasetRow key={result.id} dataset={result} />
              ))}
            </div>
          </div>
        ))}
        {data && families.length === 0 && (
          <p className="library-empty">
            {search ? 'Nothing has that name.' : 'Scans and their results will be listed here.'}
          </p>
        )}
      </div>
    </Pane>
  );
}

function DatasetRow({ dataset }: { readonly dataset: Dataset }) {
  const isShown = useNavigation((at) => dataset.id === (at.workspace === 'inspect' ? at.volumeId : at.scanId));
  const location = dataset.kind === 'scan' ? dataset.source.path : dataset.path;
  return (
    <div className="dataset" data-shown={isShown || undefined}>
      <button
        type="button"
        className="dataset-main"
        aria-current={isShown}
        title={`${dataset.name}\n${location}`}
        onClick={() => showDataset(dataset)}
      >
        <Thumbnail dataset={dataset} />
        <span className="grow">
          <span className="dataset-name">{dataset.name}</span>
          <span className="dataset-summary">{dataset.summary}</span>
        </span>
      </button>
      <Menu items={actionsFor(dataset)}>
        <Button variant="quiet" className="icon" icon={Ellipsis} aria-label={`Actions for ${dataset.name}`} />
      </Menu>
    </div>
  );
}
