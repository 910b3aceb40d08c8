import { dot } from '../../../../src/analysis/vectors';
import type { Triple } from '../../../../src/model/grid';
import { axisColours } from '../plane';
import { basisOf, type Camera, standardViews } from './camera';

const half = 17;

/** A cube that turns with the volume. A click on a face looks at that face. */
export function OrientationCube({ camera, onChange }: { readonly camera: Camera; onChange(camera: Camera): void }) {
  const { right, up, toward } = basisOf(camera);
  const onScreen = (direction: Triple, length = 1) => [length * dot(direction, right), -length * dot(direction, up)];
  return (
    <svg className="orientation-cube" viewBox="-32 -32 64 64" role="presentation" fontSize={13} textAnchor="middle">
      {standardViews.map(({ name, face, axis, azimuth, elevation }) => {
        const own = basisOf({ azimuth, elevation });
        const facing = dot(own.toward, toward);
        if (facing < 0.02) return null;
        return (
          <g
            key={name}
            transform={`matrix(${[onScreen(own.right), onScreen(own.up, -1), onScreen(own.toward, half)].join()})`}
            onPointerDown={(event) => {
              event.stopPropagation();
              onChange({ ...camera, azimuth, elevation });
            }}
          >
            <title>{name}</title>
            <rect
              x={-half}
              y={-half}
              width={2 * half}
              height={2 * half}
              fill={`hsl(218 12% ${14 + 14 * facing}%)`}
              stroke="#6b7482"
            />
            <text y={4.5} fill={axisColours[axis]} fontWeight={600}>
              {face}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
