import { useEffect, useRef } from 'react';
import type { WebGLRenderer } from 'three';
import type { RigPart } from '../../../src/instruments/simulator';
import { type Poses, RigScene } from './rig-scene';
import { createRenderer } from './rig-view';

const [width, height] = [480, 260];

/** All cards share one renderer, since a page may hold only a few WebGL contexts. */
let studio: { readonly renderer?: WebGLRenderer; readonly model: RigScene } | undefined;

/** A still picture of an instrument, for the gallery. */
export function RigPicture({ rig, poses }: { readonly rig: readonly RigPart[]; readonly poses: Poses }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    studio ??= { renderer: createRenderer(), model: new RigScene() };
    const { renderer, model } = studio;
    const context = canvas.current?.getContext('2d');
    if (!renderer || !context) return;
    model.build(rig);
    model.frame(width / height, [poses]);
    model.pose(poses, true);
    renderer.setSize(width, height);
    renderer.render(model.scene, model.camera);
    context.clearRect(0, 0, width, height);
    context.drawImage(renderer.domElement, 0, 0);
  }, [rig, poses]);
  return <canvas ref={canvas} width={width} height={height} />;
}
