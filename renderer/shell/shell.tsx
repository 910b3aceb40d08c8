import { Keyboard } from 'lucide-react';
import { Suspense } from 'react';
import { Group, Panel } from 'react-resizable-panels';
import icon from '../../assets/icon.svg';
import { commandKeys } from '../../src/model/desktop';
import { IconButton } from '../controls/button';
import { OpenDialogs } from '../controls/dialog';
import { ProgressBar, Splitter } from '../controls/layout';
import { Toasts } from '../controls/toasts';
import { JobsBar } from '../jobs/jobs-bar';
import { DropZone } from '../library/drop-zone';
import { LibraryPanel } from '../library/library-panel';
import { FaultBoundary } from './fault-boundary';
import { showWorkspace, useNavigation } from './navigation';
import { showShortcuts } from './shortcuts';
import { workspaces } from './workspaces';
import './shell.css';

export function Shell() {
  const currentId = useNavigation((state) => state.workspace);
  const current = workspaces.find(({ id }) => id === currentId) ?? workspaces[0];
  return (
    <div className="shell">
      <header className="shell-bar">
        <h1>
          <img src={icon} alt="" />
          Tomodesk
        </h1>
        <div className="shell-tabs" role="tablist" aria-label="Workspaces">
          {workspaces.map(({ id, title, icon: Icon }) => (
            <button
              key={id}
              type="button"
              role="tab"
              aria-selected={id === current.id}
              onClick={() => showWorkspace(id)}
            >
              <Icon />
              {title}
            </button>
          ))}
        </div>
        <IconButton icon={Keyboard} label="Keys and mouse" shortcut={commandKeys.shortcuts} onClick={showShortcuts} />
      </header>
      <main className="shell-main">
        <Group>
          <Panel defaultSize={232} minSize={180} maxSize={420} collapsible groupResizeBehavior="preserve-pixel-size">
            <LibraryPanel />
          </Panel>
          <Splitter />
          <Panel minSize={640}>
            <div className="shell-workspace" role="tabpanel" aria-label={current.title}>
              <FaultBoundary key={current.id}>
                <Suspense fallback={<ProgressBar label="Loading" />}>
                  <current.View />
                </Suspense>
              </FaultBoundary>
            </div>
          </Panel>
        </Group>
      </main>
      <JobsBar />
      <DropZone />
      <OpenDialogs />
      <Toasts />
    </div>
  );
}
