import { useMemo, useRef } from 'react';
import { formatLength } from '../../controls/format';
import { Pane } from '../../controls/layout';
import { paletteOf } from '../../viewers/colour-maps';
import { Outlines } from '../../viewers/declared/overlays';
import { ColourBar } from '../../viewers/image/axes';
import { ExactRegion } from '../../viewers/image/exact-region';
import { ImageViewer } from '../../viewers/image/image-viewer';
import type { GreyWindow } from '../../viewers/image/picture';
import type { Viewport } from '../../viewers/image/viewport';
import { AnswerFrame } from '../answer-frame';
import { extentOfGrid } from '../lattice';
import { useField, useFieldPlan } from '../requests';
import { type Tool, useRecipe, useScan, useSessionState } from '../session';
import { useSliceChoice } from '../slice-choice';
import { SweepDrawer } from '../sweep/sweep-drawer';
import { BaselineBar, useBaseline } from './comparison';
import { LayerBar } from './layer-choice';
import { PreviewFooter, PreviewTools } from './preview-bars';
import { PreviewCurve } from './preview-curve';
import { ProfileDrawer } from './profile-drawer';
import { differenceOf } from './sampling';
import { type Grey, useGrey } from './use-grey';
import { useSlice } from './use-slice';
import { useTools } from './use-tools';

/** How long the view must rest before its sharp picture is asked for. */
const restMs = 150;

/** One true slice of the result, which follows the recipe. */
export function PreviewPane() {
  const { session } = useScan();
  const { comparison, view, tool, profile, swept, peek } = useSessionState((state) => state);
  const header = useFieldPlan().value?.header;
  const field = useField();
  const choice = useSliceChoice();
  const isComparing = comparison !== 'after';
  const baseline = useBaseline();
  const after = useSlice(useRecipe());
  const before = useSlice(isComparing ? baseline : undefined);
  const difference = useMemo(() => differenceOf(after.pictures, before.pictures), [after.pictures, before.pictures]);
  const grey = useGrey(after);
  const { onPress, overlays } = useTools(after);

  const resting = useRef<ReturnType<typeof setTimeout>>(undefined);
  const onViewport = ({ visible }: Viewport) => {
    clearTimeout(resting.current);
    resting.current = setTimeout(() => session.set({ visible }), restMs);
  };

  const locked = { window: grey.window, onWindowChange: grey.set };
  const layers = [
    { id: 'before', label: 'Before', pictures: before.pictures, ...locked },
    { id: 'after', label: 'After', pictures: peek?.pictures ?? after.pictures, ...locked },
    { id: 'difference', label: 'Difference', pictures: difference, ...aboutZero(grey) },
  ];
  const place = header && choice.last > 0 && `z = ${formatLength(choice.height, header.lengthUnit, 4)}`;
  const isOutdated = (after.isOutdated && !peek) || before.isOutdated;
  const isWorking = after.isWorking || before.isWorking;
  const state = peek?.caption ?? (isOutdated ? 'Updating…' : isWorking ? 'Refining…' : instructionFor(tool));
  const error = after.error ?? (isComparing && before.error ? `Before: ${before.error}` : undefined);
  const curves = isComparing ? [layers[1], layers[0], layers[2]] : [{ ...layers[1], label: header?.quantity ?? '' }];
  const isCurve = header?.grid.size.length === 1;
  return (
    <div className="preview">
      <Pane title="Preview" tools={<PreviewTools />} footer={!isCurve && <PreviewFooter grey={grey} />}>
        {isComparing && <BaselineBar />}
        <LayerBar hasArrived={!after.isOutdated} />
        <AnswerFrame subject="The preview" {...{ isOutdated, isWorking, error }}>
          {isCurve && <PreviewCurve header={header} curves={curves} />}
          {layers
            .filter(({ id }) => !isCurve && (comparison === 'all' || comparison === id))
            .map(({ id, label, ...shown }) => (
              <ImageViewer
                key={comparison === 'all' ? id : 'single'}
                {...{ ...shown, view, onViewport, onPress }}
                label={isComparing ? label : 'Preview slice'}
                yUp
                palette={paletteOf(header?.colourMap ?? 'Grey')}
                extent={field && extentOfGrid(field)}
                onViewChange={(next) => session.set({ view: next })}
                lengthUnit={header?.lengthUnit}
                valueUnit={header?.valueUnit}
                onStep={choice.last > 0 ? (steps) => choice.choose(choice.index + steps) : undefined}
                cursor={tool.kind === 'pan' ? undefined : 'crosshair'}
                caption={
                  comparison === 'all' ? label : [isComparing && label, place, state].filter(Boolean).join(' · ')
                }
              >
                {header?.exactRegion && <ExactRegion polygon={header.exactRegion} />}
                <Outlines lines={header?.outlines} />
                {header?.colourMap && shown.window && (
                  <ColourBar window={shown.window} unit={header.valueUnit} colourMap={header.colourMap} />
                )}
                {overlays}
              </ImageViewer>
            ))}
        </AnswerFrame>
        {!error && after.warnings.length > 0 && <p className="preview-note">{after.warnings.join(' ')}</p>}
      </Pane>
      {profile && header && !error && (
        <ProfileDrawer
          line={profile}
          header={header}
          curves={isOutdated ? curves.map(({ label }) => ({ label, pictures: [] })) : curves}
        />
      )}
      {swept && <SweepDrawer key={swept} settingKey={swept} window={grey.window} />}
    </div>
  );
}

function instructionFor(tool: Tool): string | undefined {
  if (tool.kind === 'sample') return tool.instruction;
  return { pan: undefined, region: 'Drag a new region, or one of its grips', profile: 'Drag a line' }[tool.kind];
}

/** A difference is drawn with the contrast of the locked scale, and with 0 as middle grey. */
function aboutZero({ window: [low, high] = [0, 1], set }: Grey) {
  const half = (high - low) / 2;
  const onWindowChange = ([from, to]: GreyWindow) => set([low + half - (to - from) / 2, low + half + (to - from) / 2]);
  return { window: [-half, half] as const, onWindowChange };
}
