import { createContext, useContext } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import { type Recipe, type Settings, withSetting } from '../../src/model/recipe';
import type { ScanDescription } from '../../src/workbench/api/scan-description';
import type { AutoOutcome } from '../../src/workbench/auto';
import type { ScanRecord } from '../../src/workbench/library/dataset';
import { api, receive } from '../api/client';
import { attempt } from '../controls/toasts';
import type { Extent, GreyWindow, Picture } from '../viewers/image/picture';
import type { Point, View } from '../viewers/image/viewport';
import { edited, type History, historyOf } from './recipe/history';

/** What a drag on the preview does. */
export type Tool =
  | { readonly kind: 'pan' | 'region' | 'profile' }
  | { readonly kind: 'sample'; readonly instruction: string; onMean(mean: number): void };

export type Comparison = 'after' | 'before' | 'difference' | 'all';

/** Where the operator is with one scan. Only the recipe is stored; the rest lasts as long as the window. */
export interface SessionState {
  readonly history: History;
  /** How far up the field of view the previewed slice lies, from 0 to 1. It holds through a change of binning or geometry. */
  readonly level: number;
  readonly channel: number;
  /** Absent until the operator chooses. */
  readonly frame?: number;
  /** Absent until the operator chooses. */
  readonly showsAnalysis?: boolean;
  readonly view?: View;
  /** What the preview shows of the slice, once panning has come to rest. */
  readonly visible?: Extent;
  /** The preview's grey scale. It stays locked for as long as `scale`, which names the values' units, is the same. */
  readonly grey?: {
    readonly scale: string;
    readonly window: GreyWindow;
    /** The `frame` plus the `level` that it was fitted at. Absent once the operator has set it. */
    readonly fittedAt?: number;
  };
  readonly tool: Tool;
  readonly profile?: readonly [Point, Point];
  readonly comparison: Comparison;
  /** What `before` means: the last change undone, no corrections, or a recipe that was pinned. */
  readonly baseline: 'previous' | 'uncorrected' | Recipe;
  /** The key of the setting that is being swept, such as `centre` or `setup.sourceToAxis`. */
  readonly swept?: string;
  /** The slice of the sweep that the pointer is on. It takes the preview's place meanwhile. */
  readonly peek?: { readonly caption: string; readonly pictures: readonly Picture[] };
  /** The job of Auto, while it runs. */
  readonly autoJobId?: string;
  /** What Auto last chose, and why. */
  readonly choices?: AutoOutcome['choices'];
}

const saveDelayMs = 300;

export class Session {
  readonly store: StoreApi<SessionState>;
  /** The recipe as the library last had it, in JSON. */
  private saved: string;
  private saving?: ReturnType<typeof setTimeout>;

  constructor(
    readonly scanId: string,
    recipe: Recipe,
  ) {
    this.store = createStore<SessionState>(() => ({
      history: historyOf(recipe),
      level: 0.5,
      channel: 0,
      tool: { kind: 'pan' },
      comparison: 'after',
      baseline: 'previous',
    }));
    this.saved = JSON.stringify(recipe);
    this.store.subscribe(({ history }, before) => history !== before.history && this.saveSoon());
  }

  get recipe(): Recipe {
    return this.store.getState().history.present;
  }

  set(change: Partial<SessionState>): void {
    this.store.setState(change);
  }

  /** One step of undo. Quick edits of one `topic` share a step. */
  setRecipe(recipe: Recipe, topic?: string): void {
    const edit = topic === undefined ? undefined : { topic, time: performance.now() };
    this.travel((history) => edited(history, recipe, edit));
  }

  setSetting(key: string, value: unknown): void {
    const { recipe } = this;
    this.setRecipe(
      { ...recipe, settings: withSetting(recipe.settings, key, value) },
      typeof value === 'number' ? key : undefined,
    );
  }

  /** Several settings in one step of undo. */
  setSettings(changes: Settings): void {
    const { recipe } = this;
    const settings = Object.entries(changes).reduce(
      (all, [key, value]) => withSetting(all, key, value),
      recipe.settings,
    );
    this.setRecipe({ ...recipe, settings });
  }

  travel(move: (history: History) => History): void {
    this.store.setState(({ history }) => ({ history: move(history) }));
  }

  /** Takes up a recipe that reached the library some other way, as when the scan is imported again. */
  follow(stored: Recipe): void {
    if (this.saving === undefined && JSON.stringify(stored) !== this.saved) this.setRecipe(stored);
  }

  private saveSoon(): void {
    clearTimeout(this.saving);
    const timer = setTimeout(async () => {
      const { recipe } = this;
      this.saved = JSON.stringify(recipe);
      await attempt(() => receive(api.library[':id'].$patch({ param: { id: this.scanId }, json: { recipe } })));
      if (this.saving === timer) this.saving = undefined;
    }, saveDelayMs);
    this.saving = timer;
  }
}

const sessions = new Map<string, Session>();

export function sessionFor({ id, recipe }: ScanRecord): Session {
  const session = sessions.get(id) ?? new Session(id, recipe);
  sessions.set(id, session);
  return session;
}

export const ScanContext = createContext<{ session: Session; scan: ScanDescription } | undefined>(undefined);

export function useScan(): { session: Session; scan: ScanDescription } {
  const context = useContext(ScanContext);
  if (!context) throw new Error('This part belongs inside the Reconstruct workspace.');
  return context;
}

export const useSessionState = <Part>(pick: (state: SessionState) => Part): Part =>
  useStore(useScan().session.store, pick);

export const useRecipe = (): Recipe => useSessionState((state) => state.history.present);
