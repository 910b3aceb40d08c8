import { useQuery } from '@tanstack/react-query';
import { create } from 'zustand';
import { type Answer, kindTitles, type Measurement, type Question } from '../../../src/analysis/measurement';
import { measureAngle, measureDistance } from '../../../src/analysis/ruler';
import type { VolumeHeader } from '../../../src/model/volume';
import { api, receive } from '../../api/client';
import { queries } from '../../api/queries';
import { notify } from '../../controls/toasts';
import { outcomeOf } from '../../jobs/jobs';
import type { Inspected } from '../inspected';

const routes = api.inspection[':id'];
const keyOf = (id: string) => ['measurements', id];
const savedOf = (id: string) => queries.getQueryData<Measurement[]>(keyOf(id)) ?? [];

export const useMeasurements = ({ id, isLive }: Inspected) =>
  useQuery({
    queryKey: keyOf(id),
    queryFn: () => receive(routes.measurements.$get({ param: { id } })),
    enabled: !isLive,
  });

export const reloadMeasurements = (id: string) => queries.invalidateQueries({ queryKey: keyOf(id) });

/** The ids of the measurements that are being answered. */
export const usePending = create<readonly string[]>(() => []);

/** Lengths and angles need no voxels, so they can follow the pointer. */
export function instantAnswer(header: VolumeHeader, question: Question): Answer | undefined {
  if (question.kind === 'distance') return measureDistance(header, question);
  return question.kind === 'angle' ? measureAngle(header, question) : undefined;
}

/** Shows a measurement as it is now, without saving it. */
export function showMeasurement(id: string, measurement: Measurement): void {
  const saved = savedOf(id);
  const isNew = !saved.some((other) => other.id === measurement.id);
  queries.setQueryData(
    keyOf(id),
    isNew ? [...saved, measurement] : saved.map((other) => (other.id === measurement.id ? measurement : other)),
  );
}

export function addMeasurement(inspected: Inspected, question: Question): Promise<void> {
  const title = kindTitles[question.kind];
  const names = new Set(savedOf(inspected.id).map(({ name }) => name));
  let number = 1;
  while (names.has(`${title} ${number}`)) number++;
  const measurement = {
    id: Math.random().toString(36).slice(2),
    name: `${title} ${number}`,
    layer: inspected.source.layer,
    question,
  };
  inspected.view.setState({ selectedId: measurement.id, panel: 'Measure' });
  return answerMeasurement(inspected, measurement);
}

/** Measures and saves. What reads the whole volume runs as a job; a new one that fails leaves no empty entry. */
export async function answerMeasurement(
  { id, header }: Inspected,
  { answer: _, ...asked }: Measurement,
): Promise<void> {
  const isNew = !savedOf(id).some((other) => other.id === asked.id);
  showMeasurement(id, { ...asked, answer: instantAnswer(header, asked.question) });
  usePending.setState((ids) => [...ids, asked.id], true);
  try {
    const request = { param: { id }, json: asked };
    if (['porosity', 'fsc', 'statistics'].includes(asked.question.kind)) {
      const outcome = await outcomeOf(await receive(routes['measurement-jobs'].$post(request)));
      if (!outcome && isNew) await receive(routes.measurements[':entry'].$delete({ param: { id, entry: asked.id } }));
    } else await receive(routes.measurements.$post(request));
  } finally {
    await reloadMeasurements(id);
    usePending.setState((ids) => ids.filter((other) => other !== asked.id), true);
  }
}

export async function renameMeasurement({ id }: Inspected, entry: string, name: string): Promise<void> {
  queries.setQueryData(
    keyOf(id),
    await receive(routes.measurements[':entry'].$patch({ param: { id, entry }, json: { name } })),
  );
}

export async function removeMeasurement(inspected: Inspected, entry: string | undefined): Promise<void> {
  const { id } = inspected;
  const removed = savedOf(id).find((measurement) => measurement.id === entry);
  if (!removed) return;
  queries.setQueryData(
    keyOf(id),
    await receive(routes.measurements[':entry'].$delete({ param: { id, entry: removed.id } })),
  );
  notify({
    message: `Deleted ${removed.name}.`,
    action: { label: 'Undo', run: () => answerMeasurement(inspected, removed) },
  });
}
