import { useEffect, useEffectEvent } from 'react';
import { type Command, commandKeys } from '../../src/model/desktop';
import { attempt } from '../controls/toasts';
import { showDatasetById } from '../library/datasets';
import { chooseAndOpen, openPaths } from '../library/open';
import { trySample } from '../library/sample';
import { showShortcuts } from './shortcuts';

type KeyCommand = keyof typeof commandKeys;

const handlers = new Map<Command['name'], () => unknown>();

/** Handles a command such as `undo`, from its keys or the menu, for as long as the component is shown. */
export function useCommand(name: KeyCommand, handle: () => unknown): void {
  const onCommand = useEffectEvent(handle);
  useEffect(() => {
    handlers.set(name, () => onCommand());
    return () => void handlers.delete(name);
  }, [name]);
}

function run(command: Command): unknown {
  switch (command.name) {
    case 'open-file':
      return chooseAndOpen('file');
    case 'open-folder':
      return chooseAndOpen('folder');
    case 'open-paths':
      return openPaths(command.paths);
    case 'show-dataset':
      return showDatasetById(command.id);
    case 'try-sample':
      return trySample();
    case 'shortcuts':
      return showShortcuts();
    default:
      return handlers.get(command.name)?.();
  }
}

function commandFor(event: KeyboardEvent): KeyCommand | undefined {
  const modifiers = `${event.ctrlKey || event.metaKey ? 'Ctrl+' : ''}${event.shiftKey ? 'Shift+' : ''}`;
  const keys = modifiers + (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  if (event.altKey || document.querySelector('[role=dialog]')) return undefined;
  const name =
    keys === 'Ctrl+Y'
      ? 'redo'
      : (Object.keys(commandKeys) as KeyCommand[]).find((known) => commandKeys[known] === keys);
  // While text is being typed, undo and redo belong to its box.
  const isTyping = event.target instanceof Element && event.target.matches('[data-typing], textarea');
  return isTyping && (name === 'undo' || name === 'redo') ? undefined : name;
}

/** Follows the keys, and in Electron the native menu and the files that the system hands over. */
export function listenForCommands(): void {
  window.desktop?.onCommand((command) => attempt(() => run(command)));
  window.addEventListener('keydown', (event) => {
    const name = event.defaultPrevented ? undefined : commandFor(event);
    if (name === undefined) return;
    event.preventDefault();
    void attempt(() => run({ name }));
  });
}
