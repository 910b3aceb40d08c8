/** What a dialog asks the operator for. */
export interface PathRequest {
  /** `file` and `folder` exist already. `save` names a file or folder to write. */
  readonly kind: 'file' | 'folder' | 'save';
  readonly title: string;
  /** The name that a `save` dialog suggests. */
  readonly name?: string;
}

/** The keys that work everywhere in the window. On a Mac, Ctrl stands for Command. */
export const commandKeys = {
  'open-file': 'Ctrl+O',
  'open-folder': 'Ctrl+Shift+O',
  undo: 'Ctrl+Z',
  redo: 'Ctrl+Shift+Z',
  reconstruct: 'Ctrl+Enter',
  shortcuts: 'F1',
} as const;

/** What the native menu, or the system, asks of the window. */
export type Command =
  | { readonly name: keyof typeof commandKeys | 'try-sample' }
  | { readonly name: 'open-paths'; readonly paths: readonly string[] }
  | { readonly name: 'show-dataset'; readonly id: string };

/** What only the Electron shell can do. A browser has none of it. */
export interface Desktop {
  choosePath(request: PathRequest): Promise<string | undefined>;
  pathOfFile(file: File): string;
  showInFolder(datasetId: string): void;
  /** Electron does not tell a protocol's handler that the page aborted a request, so the page does. */
  abortRequest(requestId: string): void;
  /** Returns the function that stops listening. */
  onCommand(listener: (command: Command) => void): () => void;
}

export const requestIdHeader = 'X-Request-Id';
