import { useMutation } from '@tanstack/react-query';
import { RotateCcw } from 'lucide-react';
import { useState } from 'react';
import { isRecord } from '../../../src/model/recipe';
import { api, receive } from '../../api/client';
import { Button, IconButton } from '../../controls/button';
import { choosePath } from '../../controls/choose-path';
import { formatNumber } from '../../controls/format';
import { Checkbox, NumberInput } from '../../controls/inputs';
import { Field, Notice } from '../../controls/layout';
import type { Draft } from './draft';

const turns = [180, 360];

/** The angles of the export, or the operator's: by a step, by the range that they cover, or from a file. */
export function AnglesEditor({ draft: { findings, settings, change } }: { readonly draft: Draft }) {
  const [hasRepeat, setHasRepeat] = useState(false);
  const even = isRecord(settings.angles) ? (settings.angles as { first: number; step: number }) : undefined;
  const list: readonly number[] | undefined = Array.isArray(settings.angles) ? settings.angles : findings.angles;
  const [first, last] = even ? [even.first, even.first + even.step * (findings.places - 1)] : [list?.[0], list?.at(-1)];
  const stepOver = (range: number, repeats: boolean) => range / Math.max(1, findings.places - Number(repeats));
  const range = turns.find((turn) => even?.step === stepOver(turn, hasRepeat));
  const setStep = (step: number) => change('angles', { first: even?.first ?? 0, step });
  const setRepeat = (repeats: boolean) => {
    setHasRepeat(repeats);
    if (range) setStep(stepOver(range, repeats));
  };
  const reading = useMutation({
    mutationFn: async () => {
      const path = await choosePath({ kind: 'file', title: 'Choose a text file of angles' });
      if (path === undefined) return [];
      const { degrees, warnings } = await receive(api.import.angles.$post({ json: { path } }));
      if (![findings.views, findings.places].includes(degrees.length)) {
        throw new Error(`${path} has ${degrees.length} angles for ${findings.views} views. Give one for each.`);
      }
      change('angles', degrees);
      return warnings;
    },
  });
  const reset = settings.angles !== undefined && (
    <IconButton icon={RotateCcw} label="Reset the angles" onClick={() => change('angles', undefined)} />
  );
  return (
    <>
      <Field label="Angles" isChanged={settings.angles !== undefined} tools={reset}>
        <output className="import-value" aria-label="Angles">
          {first === undefined || last === undefined
            ? 'Not given'
            : `${formatNumber(first, 5)}° to ${formatNumber(last, 5)}°`}
        </output>
      </Field>
      <Field label="Spread over" hint="Even steps over half a turn or a whole one, or the angles of a text file">
        {turns.map((turn) => (
          <Button key={turn} aria-pressed={turn === range} onClick={() => setStep(stepOver(turn, hasRepeat))}>
            {turn}°
          </Button>
        ))}
        <Button onClick={() => reading.mutate()}>File…</Button>
      </Field>
      {(even || !list) && (
        <>
          <Field label="First, and step">
            <NumberInput
              label="First angle"
              unit="°"
              value={even?.first ?? 0}
              disabled={!even}
              onChange={(angle) => change('angles', { ...even, first: angle })}
            />
            <NumberInput label="Angle step" unit="°" value={even?.step} placeholder="Step" onChange={setStep} />
          </Field>
          <Field label="Closing view" hint="Many scanners take one more image, at exactly 180° or 360°">
            <Checkbox label="The last view closes the range" value={hasRepeat} onChange={setRepeat}>
              The last view closes the range
            </Checkbox>
          </Field>
        </>
      )}
      {reading.error && <Notice tone="error">{reading.error.message}</Notice>}
      {Array.isArray(settings.angles) &&
        reading.data?.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
    </>
  );
}
