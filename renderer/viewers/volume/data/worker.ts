// The viewer's second thread. It holds the chunks and does all sampling, so that the window only draws.
import { hc } from 'hono/client';
import { messageOf } from '../../../../src/model/errors';
import type { Triple } from '../../../../src/model/grid';
import { decodePacket } from '../../../../src/model/packet';
import type { Box } from '../../../../src/model/volume';
import type { Api } from '../../../../src/workbench/api/api';
import { ChunkCache, type Source } from './chunk-cache';
import { type SlicePictures, type SliceRequest, streamSlice } from './slice-stream';
import { glance, survey } from './survey';
import { loadTexture, type TextureRequest } from './texture-data';

const cacheBytes = 160 * 2 ** 20;

/** The thread is named by the page's token, since it cannot see the page's address. */
const api = hc<Api>('/api', { headers: self.name ? { Authorization: `Bearer ${self.name}` } : {} });

async function fetchBlock({ id, layer }: Source, level: number, { start, size }: Box): Promise<Float32Array> {
  const query = { level: `${level}`, layer: `${layer}`, start: start.join(), size: size.join() };
  const response = (await api.volumes[':id'].block.$get({ param: { id }, query })) as Response;
  if (!response.ok) throw new Error((await response.json()).error);
  return decodePacket(await response.arrayBuffer()) as Float32Array;
}

const cache = new ChunkCache(cacheBytes, fetchBlock);

const services = {
  slice: (request: SliceRequest, signal: AbortSignal, showSoFar: (pictures: SlicePictures) => void) =>
    streamSlice(cache, request, signal, showSoFar),

  /** The values of single voxels, at full resolution. */
  probe: (voxels: readonly { source: Source; voxel: Triple }[]) =>
    Promise.all(
      voxels.map(async ({ source, voxel }) => (await fetchBlock(source, 0, { start: voxel, size: [1, 1, 1] }))[0]),
    ),

  glance: (source: Source) => glance(source, fetchBlock),
  survey: (sources: readonly Source[]) => survey(sources, fetchBlock),

  texture: (request: TextureRequest, signal: AbortSignal) =>
    loadTexture(request, (level, box) => {
      signal.throwIfAborted();
      return fetchBlock(request.source, level, box);
    }),
};

export type Services = typeof services;

export type ToWorker = { call: number } & ({ service: keyof Services; input: unknown } | { service?: undefined });
export type FromWorker = { call: number } & ({ value: unknown; isFinal: boolean } | { fault: string });

const calls = new Map<number, AbortController>();

/** The buffers of the typed arrays in a value. */
function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

/** A message without a service ends its call, with whatever that still fetches ahead. */
self.onmessage = async ({ data: message }: MessageEvent<ToWorker>) => {
  const { call } = message;
  calls.get(call)?.abort();
  if (!message.service) return void calls.delete(call);
  const controller = new AbortController();
  calls.set(call, controller);
  const send = (reply: FromWorker, transfer: ArrayBuffer[] = []) => self.postMessage(reply, { transfer });
  try {
    const showSoFar = (value: unknown) => send({ call, value, isFinal: false });
    const value = await services[message.service](message.input as never, controller.signal, showSoFar);
    send({ call, value, isFinal: true }, buffersIn(value));
  } catch (error) {
    if (!controller.signal.aborted) send({ call, fault: messageOf(error) });
  }
};
