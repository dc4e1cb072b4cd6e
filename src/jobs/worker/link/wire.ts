/**
 * Messages to and from a webview travel as JSON, which turns NaN and Infinity into null,
 * and a typed array takes its whole buffer along. These two functions get round both.
 */
const NONFINITE = "$nonfinite";

export function pack(value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) return { [NONFINITE]: String(value) };
  if (!ArrayBuffer.isView(value)) return mapMembers(value, pack);
  return value.byteLength === value.buffer.byteLength ? value : (value as Uint8Array).slice();
}

export function unpack(value: unknown): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  return NONFINITE in value ? Number(value[NONFINITE]) : mapMembers(value, unpack);
}

function mapMembers(value: unknown, map: (member: unknown) => unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(map);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, map(member)]));
}
