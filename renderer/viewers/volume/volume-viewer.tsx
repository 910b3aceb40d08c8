import { MonitorOff } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';
import { Spinner } from '../../controls/button';
import { EmptyState, Notice } from '../../controls/layout';
import { ScaleBar } from '../image/scale-bar';
import { createViewport, ViewportContext } from '../image/viewport';
import { useSize } from '../use-size';
import type { Source } from './data/chunk-cache';
import type { TextureRequest } from './data/texture-data';
import { useService } from './data/use-service';
import { BoxOutline } from './raycast/box-outline';
import type { Camera } from './raycast/camera';
import { FramePacer, type Shot } from './raycast/frame-pacer';
import { OrientationCube } from './raycast/orientation-cube';
import { framingOf, type Scene } from './raycast/scene';
import { useOrbit } from './raycast/use-orbit';
import { useRayCaster } from './raycast/use-ray-caster';
import './volume-viewer.css';

interface VolumeViewerProps {
  readonly source: Source;
  /** The values that the texture must tell apart. */
  readonly range: TextureRequest['range'];
  readonly scene: Scene;
  readonly lengthUnit: string;
  readonly onCameraChange: (camera: Camera) => void;
}

/** 64 MB of texture, which any graphics card holds. Each lost context halves it. */
const mostVoxels = 2 ** 25;
const boxSettleMs = 400;

/** A ray-cast view that fills its parent. A small clipping box is loaded from a finer level. */
export default function VolumeViewer({ source, range, scene, lengthUnit, onCameraChange }: VolumeViewerProps) {
  const [element, layers] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const { width, height } = useSize(element);
  const graphics = useRayCaster(layers);
  const caster = graphics.kind === 'ready' ? graphics.caster : undefined;
  const box = useSettled(scene.box, boxSettleMs);
  const [longestSide, setLongestSide] = useState<number>();
  if (caster && longestSide === undefined) setLongestSide(caster.longestSide);
  const request = { source, box, range, mostVoxels: mostVoxels / 2 ** graphics.losses };
  const { value: data, fault, isBusy } = useService('texture', longestSide ? { ...request, longestSide } : undefined);

  const { pixel } = framingOf(scene, width, height);
  const { isMoving, handlers } = useOrbit(element, scene.camera, pixel, onCameraChange);
  const [sharpShot, setSharpShot] = useState<Shot>();
  const [pacer] = useState(() => new FramePacer(setSharpShot));
  const sceneText = JSON.stringify(scene);
  const shot = useMemo((): Shot | undefined => {
    if (!caster || !data || width * height === 0) return undefined;
    return { width, height, isMoving, draw: (quality) => caster.draw(JSON.parse(sceneText), data, quality) };
  }, [caster, data, sceneText, width, height, isMoving]);
  useEffect(() => {
    if (shot) pacer.show(shot);
    return () => pacer.stop();
  }, [pacer, shot]);

  const isClipped = scene.box.size.join() !== scene.space.size.join();
  const viewport = {
    ...createViewport(width, height, { extent: { x: [0, 1], y: [0, 1] } }),
    scale: [1 / pixel, 1 / pixel] as const,
  };
  return (
    <div
      ref={element}
      className="volume-viewer"
      role="application"
      aria-label="3D view"
      aria-busy={graphics.kind !== 'missing' && !fault && (isBusy || !shot || shot !== sharpShot)}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the viewer takes keys, to turn and to zoom.
      tabIndex={0}
      {...handlers}
    >
      {shot && isClipped && <BoxOutline {...{ scene, width, height }} />}
      <div ref={layers} className="volume-canvas" />
      {shot && (
        <ViewportContext value={viewport}>
          <OrientationCube camera={scene.camera} onChange={onCameraChange} />
          <ScaleBar unit={lengthUnit} />
        </ViewportContext>
      )}
      {graphics.kind === 'missing' ? (
        <EmptyState
          icon={MonitorOff}
          title="No 3D view"
          text="The graphics driver offers no working WebGL 2. The slices and measurements work without it."
        />
      ) : (
        <div className="image-caption">
          {scene.mode}
          {data && data.level > 0 && ` · binned ${2 ** data.level}×`}
          {graphics.kind === 'lost' && ' · restarting the graphics'}
          {isBusy && <Spinner />}
        </div>
      )}
      {fault && <Notice tone="error">{fault}</Notice>}
    </div>
  );
}

/** The value, once it has stopped changing for a while. */
function useSettled<Value>(value: Value, delayMs: number): Value {
  const [settled, setSettled] = useState(value);
  const settle = useEffectEvent(() => setSettled(value));
  const text = JSON.stringify(value);
  useEffect(() => {
    const timer = text ? setTimeout(settle, delayMs) : undefined;
    return () => clearTimeout(timer);
  }, [text, delayMs]);
  return settled;
}
