import { expect, test } from 'vitest';
import { decodePacket, encodePacket } from '../../../src/model/packet';

test('typed arrays of odd lengths come back from anywhere inside a value', () => {
  const shared = new Float32Array(new SharedArrayBuffer(12)).fill(Number.NaN);
  const value = {
    name: 'µ-CT',
    bytes: Uint8Array.of(1, 2, 3),
    parts: [{ values: Float64Array.of(9, Math.PI, -0).subarray(1) }, null, shared],
  };
  expect(decodePacket(encodePacket(value).buffer)).toEqual(value);
});

test('a value without typed arrays stays plain JSON', () => {
  expect(encodePacket({ list: [1, 2] })).toBe('{"list":[1,2]}');
  expect(encodePacket(undefined)).toBe('null');
});
