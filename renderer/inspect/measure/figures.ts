import type { Answer, Figure, Question } from '../../../src/analysis/measurement';
import { formatLength, formatNumber, withUnit } from '../../controls/format';

export function formatFigure({ value, unit }: Figure): string {
  if (value === null) return 'none';
  if (unit === 'mm') return formatLength(value, unit, 4);
  return withUnit(formatNumber(value), unit);
}

/** The main figure, named unless the measurement's kind says it all. */
export function headlineOf(question: Question, { figures: [first] }: Answer): string {
  const isPlain = ['distance', 'angle', 'fsc', 'porosity'].includes(question.kind);
  return isPlain ? formatFigure(first) : `${first.label} ${formatFigure(first)}`;
}
