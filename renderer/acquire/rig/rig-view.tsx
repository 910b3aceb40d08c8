import { useEffect, useRef, useState } from 'react';
import { WebGLRenderer } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { RigPart } from '../../../src/instruments/simulator';
import { useSize } from '../../viewers/use-size';
import { type Poses, RigScene } from './rig-scene';

interface RigViewProps {
  readonly rig: readonly RigPart[];
  /** Where the rig goes during a scan. */
  readonly tour: readonly Poses[];
  readonly poses: Poses;
  readonly isBeamOn: boolean;
}

interface Stage {
  readonly model: RigScene;
  readonly renderer: WebGLRenderer;
  readonly orbit: OrbitControls;
  draw(): void;
}

/** Nothing where the machine has no WebGL. */
export function createRenderer(): WebGLRenderer | undefined {
  try {
    return new WebGLRenderer({ antialias: true, alpha: true });
  } catch {
    return undefined;
  }
}

/** The instrument in 3D. Drag turns it, the wheel zooms, and it is drawn only when something changes. */
export function RigView({ rig, tour, poses, isBeamOn }: RigViewProps) {
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const [stage, setStage] = useState<Stage | null>();

  useEffect(() => {
    const renderer = createRenderer();
    if (!renderer) return setStage(null);
    const model = new RigScene();
    const orbit = new OrbitControls(model.camera, renderer.domElement);
    let frame = 0;
    const draw = () => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => renderer.render(model.scene, model.camera));
    };
    orbit.zoomToCursor = true;
    orbit.addEventListener('change', draw);
    renderer.domElement.addEventListener('webglcontextrestored', draw);
    element.current?.append(renderer.domElement);
    setStage({ model, renderer, orbit, draw });
    return () => {
      cancelAnimationFrame(frame);
      for (const held of [orbit, model, renderer]) held.dispose();
      renderer.forceContextLoss();
      renderer.domElement.remove();
    };
  }, []);

  useEffect(() => {
    if (!stage || width === 0 || height === 0) return;
    stage.renderer.setPixelRatio(devicePixelRatio);
    stage.renderer.setSize(width, height);
    stage.model.build(rig);
    stage.orbit.target.copy(stage.model.frame(width / height, tour));
    stage.orbit.update();
  }, [stage, rig, tour, width, height]);

  useEffect(() => {
    stage?.model.pose(poses, isBeamOn);
    stage?.draw();
  });

  return (
    <div ref={element} className="rig-view" role="img" aria-label="3D model of the instrument">
      {stage === null && <p className="console-waiting muted">The 3D model needs WebGL, which is not available.</p>}
    </div>
  );
}
