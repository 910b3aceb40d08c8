/**
 * A fault in the operator's data, settings or machine, as opposed to a bug.
 *
 * The message is shown as it stands. It names the file or setting, the cause, and what to do.
 */
export class InputError extends Error {
  override readonly name = 'InputError';
}

const systemAdvice: Record<string, string> = {
  ENOENT: 'does not exist. Check the path, and that its drive is connected.',
  ENOTDIR: 'does not exist: a part of its path is a file. Check the path.',
  EISDIR: 'is a folder, where a file is needed.',
  EACCES: 'may not be read or written. Check its permissions, or choose another folder.',
  EPERM: 'may not be read or written. Check its permissions, and that no other program has it open.',
  EROFS: 'is on a read-only drive. Choose another folder.',
  ENOSPC: 'cannot be written: the disk is full. Free some space, or choose another drive.',
  EFBIG: 'is too large for its drive. Choose another drive, or a format that writes a folder, such as .zarr.',
  EDQUOT: 'cannot be written: the disk quota is used up. Free some space, or choose another drive.',
  EIO: 'cannot be reached: the drive reported a fault. Check the drive or the network.',
  ENOTCONN: 'cannot be reached: the network share went away. Connect it again.',
  EHOSTDOWN: 'cannot be reached: the network share went away. Connect it again.',
  ESTALE: 'cannot be reached: the network share went away. Connect it again.',
};

/** The error in the operator's terms if it is theirs to mend (their input, a missing file, a full disk), else nothing. */
export function asInputError(error: unknown): InputError | undefined {
  if (error instanceof InputError) return error;
  if (!(error instanceof Error && 'code' in error)) return undefined;
  const advice = systemAdvice[String(error.code)];
  const subject = 'path' in error ? String(error.path) : 'A file';
  return advice === undefined ? undefined : new InputError(`${subject} ${advice}`);
}

/** Throws a system error again, as a fault of this path. */
export const about =
  (path: string) =>
  (error: unknown): never => {
    throw error instanceof Error && 'code' in error ? Object.assign(error, { path }) : error;
  };

/** The same, for an error from an open file, which does not know the file's name. */
export const aboutUnlessNamed =
  (path: string) =>
  (error: unknown): never => {
    if (error instanceof Error && 'path' in error) throw error;
    return about(path)(error);
  };

export function messageOf(error: unknown): string {
  return asInputError(error)?.message ?? (error instanceof Error ? error.message : String(error));
}

/** Ends a switch, so that the compiler finds a case that was left out. */
export function assertNever(value: never): never {
  throw new Error(`Unhandled case: ${JSON.stringify(value)}`);
}
