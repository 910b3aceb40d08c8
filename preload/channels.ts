/** Every message between the window and the main process. `Desktop` gives their arguments. */
export const channels = {
  choosePath: 'choose-path',
  showInFolder: 'show-in-folder',
  abortRequest: 'abort-request',
  /** The window has started to listen for commands. */
  listening: 'listening',
  command: 'command',
  gpu: 'gpu',
} as const;
