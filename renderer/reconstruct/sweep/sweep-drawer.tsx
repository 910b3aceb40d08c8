import { Star, X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { Grid } from '../../../src/model/grid';
import { withSetting } from '../../../src/model/recipe';
import { IconButton, Spinner } from '../../controls/button';
import type { JsonSchema } from '../../controls/form/json-schema';
import { formatNumber } from '../../controls/format';
import { NumberInput, Segmented } from '../../controls/inputs';
import { Notice, Pane } from '../../controls/layout';
import type { GreyWindow, Picture } from '../../viewers/image/picture';
import { StillPicture } from '../../viewers/image/picture-canvas';
import { Plot } from '../../viewers/plot/plot';
import { coarsened } from '../lattice';
import { useSetting } from '../methods';
import { useSliceGrids } from '../preview/use-slice';
import { useFieldPlan, usePreviewed } from '../requests';
import { useRecipe, useScan, useSessionState } from '../session';
import { isOpenEnd, pairPartsOf, rangeAbout, valuesOf } from './sweep-values';
import { useSweep } from './use-sweep';

/** The longest side of a swept slice. Zooming in on the preview sweeps a part at full resolution. */
const sweepVoxels = 512;

interface DrawerProps {
  readonly settingKey: string;
  readonly window?: GreyWindow;
}

const entries = [
  { value: 0, label: 'First' },
  { value: 1, label: 'Second' },
];

/** The visible part of the preview at several values of one setting. Of a pair, one entry is swept and the other held. */
export function SweepDrawer(props: DrawerProps) {
  const { schema, label, value, pair = [0, 0] } = useSetting(props.settingKey);
  const [entry, setEntry] = useState(0);
  const part = pairPartsOf(schema)?.[entry];
  if (!part) return <Sweep {...props} {...{ schema, label, value }} settingAt={(tried) => tried} />;
  const settingAt = (tried: number) => pair.map((held, index) => (index === entry ? tried : held));
  return (
    <Sweep key={entry} {...props} {...{ label, settingAt }} schema={part} value={pair[entry]}>
      <Segmented label="Entry to sweep" value={entry} options={entries} onChange={setEntry} />
    </Sweep>
  );
}

interface SweepProps extends DrawerProps {
  readonly schema: JsonSchema;
  readonly label: string;
  readonly value?: number;
  /** The whole setting, with the swept number at a value. */
  readonly settingAt: (tried: number) => unknown;
  readonly children?: ReactNode;
}

/** A strip of slices with a score for each. A click adopts a value. */
function Sweep({ settingKey, window, schema, label, value, settingAt, children }: SweepProps) {
  const { session } = useScan();
  const [range, setRange] = useState(() => rangeAbout(value ?? 0, schema));
  const values = valuesOf(range, schema);
  const given = usePreviewed()(useRecipe());
  const recipe = { ...given, settings: withSetting(given.settings, settingKey, undefined) };
  const grid = useSweptGrid(recipe);
  const { trials, error } = useSweep(
    grid && { scanId: session.scanId, recipe, grid, key: settingKey, values: values.map(settingAt) },
  );

  const [pointed, setPointed] = useState<number>();
  usePeek(trials[pointed ?? -1]?.picture, `${label} ${values[pointed ?? -1]} · click to use it`);

  const scores = values.map((_, index) => trials[index]?.score ?? Number.NaN);
  const best = trials.length === values.length ? scores.indexOf(Math.max(...scores)) : -1;
  const adopt = (index: number) =>
    session.setRecipe({
      ...session.recipe,
      settings: withSetting(session.recipe.settings, settingKey, settingAt(values[index])),
    });
  const tools = (
    <>
      {children}
      <span className="row sweep-range">
        <NumberInput label="Sweep from" value={range.from} onChange={(from) => setRange({ ...range, from })} />
        <span className="muted">to</span>
        <NumberInput label="Sweep to" value={range.to} onChange={(to) => setRange({ ...range, to })} />
        <NumberInput
          label="Sweep steps"
          unit="steps"
          integer
          min={2}
          max={41}
          value={range.count}
          onChange={(count) => setRange({ ...range, count })}
        />
      </span>
      <IconButton icon={X} label="Close the sweep" onClick={() => session.set({ swept: undefined })} />
    </>
  );
  return (
    <Pane title={`Sweep: ${label}`} className="drawer sweep" tools={tools}>
      <div className="sweep-strip" aria-busy={best < 0 && !error}>
        {values.map((tried, index) => (
          <button
            key={tried}
            type="button"
            aria-label={`Use ${tried}${index === best ? ', the sharpest' : ''}`}
            aria-pressed={tried === value}
            onClick={() => adopt(index)}
            onPointerEnter={() => setPointed(index)}
            onPointerLeave={() => setPointed(undefined)}
          >
            <span className="thumbnail">
              {trials[index] ? (
                <StillPicture picture={trials[index].picture} window={window} />
              ) : (
                !error && index === trials.length && <Spinner />
              )}
            </span>
            <span className="row">
              {index === best && <Star />}
              {formatNumber(tried, 6)}
            </span>
          </button>
        ))}
      </div>
      {error && <Notice tone="error">{error}</Notice>}
      {best >= 0 && isOpenEnd(values, best, schema) && (
        <Notice tone="warning">The sharpest value is at the end of the range. Try beyond it.</Notice>
      )}
      <Plot
        label="Sharpness at each value"
        x={values}
        series={[{ label: 'Sharpness', values: scores, style: 'dotted-line' }]}
        xLabel={schema.unit ? `${label} (${schema.unit})` : label}
        marks={value === undefined ? [] : [value]}
        onPick={adopt}
      />
    </Pane>
  );
}

function usePeek(picture: Picture | undefined, caption: string): void {
  const { session } = useScan();
  useEffect(() => {
    if (picture) session.set({ peek: { caption, pictures: [picture] } });
    return () => session.set({ peek: undefined });
  }, [session, picture, caption]);
}

/** The field of view moves a little with the swept setting. The grid stays, so that adopting a value starts no new sweep. */
function useSweptGrid(otherSettings: unknown): Grid | undefined {
  const visible = useSliceGrids()?.visible;
  const { level, view, visible: extent } = useSessionState((state) => state);
  const isSettled = useFieldPlan().isCurrent;
  const cause = JSON.stringify([otherSettings, level, view && extent]);
  const [held, setHeld] = useState<{ cause: string; grid: Grid }>();
  if (held?.cause !== cause && visible && isSettled) setHeld({ cause, grid: coarsened(visible, sweepVoxels) });
  return held?.cause === cause ? held.grid : undefined;
}
