import { type Drag, startDrag } from './drag';
import { useViewport } from './viewport';

interface LevelLineProps {
  readonly y: number;
  readonly label: string;
  /** A limit is dashed, and has its label at the right. */
  readonly isLimit?: boolean;
  readonly onDrag: (y: number) => void;
}

/** A line across a viewer that can be dragged up and down. */
export function LevelLine({ y, label, isLimit, onDrag }: LevelLineProps) {
  const viewport = useViewport();
  const level = viewport.toScreen([0, y])[1];
  const line = `M0,${level}H${viewport.width}`;
  const drag: Drag = { move: (point) => onDrag(point[1]) };
  return (
    <g className={`level-line ${isLimit ? 'limit' : ''}`}>
      <path d={line} />
      <path className="handle" d={line} onPointerDown={(event) => startDrag(event, viewport, () => drag)} />
      <text
        x={isLimit ? viewport.width - 6 : 6}
        y={level < 40 ? level + 13 : level - 5}
        textAnchor={isLimit ? 'end' : 'start'}
      >
        {label}
      </text>
    </g>
  );
}
