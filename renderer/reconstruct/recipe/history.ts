import type { Recipe } from '../../../src/model/recipe';

export interface History {
  readonly past: readonly Recipe[];
  readonly present: Recipe;
  readonly future: readonly Recipe[];
  readonly lastEdit?: Edit;
}

/** What was changed, and when, in milliseconds. */
export interface Edit {
  readonly topic: string;
  readonly time: number;
}

/** Edits of one topic that follow each other this closely, as a slider's do, are undone together. */
const gestureMs = 600;
const mostSteps = 200;

export const historyOf = (present: Recipe): History => ({ past: [], present, future: [] });

export function edited(history: History, recipe: Recipe, edit?: Edit): History {
  const { past, present, lastEdit } = history;
  if (JSON.stringify(recipe) === JSON.stringify(present)) return history;
  const continues = edit && lastEdit?.topic === edit.topic && edit.time - lastEdit.time < gestureMs;
  return { past: continues ? past : [...past.slice(-mostSteps), present], present: recipe, future: [], lastEdit: edit };
}

export function undone(history: History): History {
  const { past, present, future } = history;
  if (past.length === 0) return history;
  return { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] };
}

export function redone(history: History): History {
  const { past, present, future } = history;
  return future.length === 0 ? history : { past: [...past, present], present: future[0], future: future.slice(1) };
}
