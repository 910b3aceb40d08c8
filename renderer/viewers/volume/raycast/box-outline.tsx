import { dot, perAxis, subtract } from '../../../../src/analysis/vectors';
import { basisOf } from './camera';
import { cornersOf, framingOf, type Scene } from './scene';

interface OutlineProps {
  readonly scene: Scene;
  readonly width: number;
  readonly height: number;
}

/** The edges of the clipping box's three far faces, which lie behind whatever is in it. */
export function BoxOutline({ scene, width, height }: OutlineProps) {
  const { target, pixel } = framingOf(scene, width, height);
  const { right, up, toward } = basisOf(scene.camera);
  const limits = cornersOf(scene.space, scene.box);
  const nearest = toward.reduce((corner, part, axis) => corner | (Number(part > 0) << axis), 0);
  const onScreen = (corner: number) => {
    const offset = subtract(
      perAxis((axis) => limits[(corner >> axis) & 1][axis]),
      target,
    );
    return `${width / 2 + dot(offset, right) / pixel} ${height / 2 - dot(offset, up) / pixel}`;
  };
  const edges = Array.from({ length: 8 }, (_, corner) => [1, 2, 4].map((bit) => [corner, corner | bit]))
    .flat()
    .filter(([from, to]) => from !== to && from !== nearest && to !== nearest);
  return (
    <svg className="box-outline" role="presentation">
      <path d={edges.map(([from, to]) => `M${onScreen(from)}L${onScreen(to)}`).join('')} fill="none" stroke="#2f3540" />
    </svg>
  );
}
