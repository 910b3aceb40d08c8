/**
 * How the API carries typed arrays: JSON in which each array is a reference, followed by the arrays' bytes.
 *
 * The layout is the JSON's length (uint32, little endian), the JSON, and then each array on an 8-byte boundary.
 */
export const packetType = 'application/vnd.tomodesk.packet';

const arrayTypes = { Float32Array, Float64Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Uint8Array };
type ArrayType = keyof typeof arrayTypes;

interface Reference {
  readonly $array: ArrayType;
  /** Bytes from the start of the first array. */
  readonly offset: number;
  readonly length: number;
}

const lengthBytes = 4;
const aligned = (bytes: number) => Math.ceil(bytes / 8) * 8;

/** Plain JSON if the value holds no typed array, else a packet. */
export function encodePacket(value: unknown): string | Uint8Array<ArrayBuffer> {
  const arrays: { offset: number; bytes: Uint8Array }[] = [];
  let end = 0;
  const json = JSON.stringify(value ?? null, function (this: Record<string, unknown>, key, converted) {
    // A Buffer has been through its toJSON by now, so look at the original.
    const entry = this[key];
    const type = (Object.keys(arrayTypes) as ArrayType[]).find((name) => entry instanceof arrayTypes[name]);
    if (type === undefined || !ArrayBuffer.isView(entry)) return converted;
    const offset = end;
    arrays.push({ offset, bytes: new Uint8Array(entry.buffer, entry.byteOffset, entry.byteLength) });
    end = aligned(offset + entry.byteLength);
    return { $array: type, offset, length: entry.byteLength / arrayTypes[type].BYTES_PER_ELEMENT } satisfies Reference;
  });
  if (arrays.length === 0) return json;

  const text = new TextEncoder().encode(json);
  const start = aligned(lengthBytes + text.length);
  const packet = new Uint8Array(start + end);
  new DataView(packet.buffer).setUint32(0, text.length, true);
  packet.set(text, lengthBytes);
  for (const { offset, bytes } of arrays) packet.set(bytes, start + offset);
  return packet;
}

/** The arrays of the result are views of `packet`. */
export function decodePacket(packet: ArrayBuffer): unknown {
  const textLength = new DataView(packet).getUint32(0, true);
  const start = aligned(lengthBytes + textLength);
  const json = new TextDecoder().decode(new Uint8Array(packet, lengthBytes, textLength));
  return JSON.parse(json, (_key, entry: Reference | null) =>
    entry?.$array && Object.hasOwn(arrayTypes, entry.$array)
      ? new arrayTypes[entry.$array](packet, start + entry.offset, entry.length)
      : entry,
  );
}
