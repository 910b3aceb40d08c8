import { useEffect } from 'react';
import { commandKeys } from '../../src/model/desktop';
import { Dialog, showDialog } from '../controls/dialog';
import { pictureShortcuts } from '../viewers/image/use-gestures';

const topics = {
  Anywhere: [
    ['Open a file', commandKeys['open-file']],
    ['Open a folder', commandKeys['open-folder']],
    ['Undo', commandKeys.undo],
    ['Redo', commandKeys.redo],
    ['Reconstruct', commandKeys.reconstruct],
  ],
  'In a picture': pictureShortcuts,
  'In a number': [
    ['Take it', 'Enter'],
    ['Step it', '↑ and ↓; ten steps with Shift'],
    ['Take the typing back', 'Escape'],
  ],
};

type Topics = Readonly<Record<string, readonly (readonly string[])[]>>;
let workspaceTopics: Topics = {};

/** Adds a workspace's own keys to the sheet, for as long as it is shown. */
export function useShortcutTopics(own: Topics): void {
  useEffect(() => {
    workspaceTopics = own;
    return () => {
      workspaceTopics = {};
    };
  }, [own]);
}

export const showShortcuts = () =>
  showDialog((close) => (
    <Dialog title="Keys and mouse" onClose={() => close()}>
      {Object.entries({ ...workspaceTopics, ...topics }).map(([topic, lines]) => (
        <div key={topic} className="shortcuts">
          <h3>{topic}</h3>
          <dl>
            {lines.map(([action, keys]) => (
              <div key={action}>
                <dt>{action}</dt>
                <dd>{keys}</dd>
              </div>
            ))}
          </dl>
        </div>
      ))}
    </Dialog>
  ));
