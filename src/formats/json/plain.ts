import { TreeBuilder } from "./builder";
import type { JsonList } from "./tree";

/** Nested arrays in memory, as the tree that their JSON would give; nothing for another value. */
export function listOf(value: unknown): JsonList | undefined {
  if (!isList(value)) return undefined;
  const builder = new TreeBuilder({ condense: true });
  add(builder, value);
  return builder.finish() as JsonList;
}

/** A Uint8Array is no list here, since it is more likely the bytes of a file. */
function isList(value: unknown): value is Iterable<unknown> {
  const typed = ArrayBuffer.isView(value) && Symbol.iterator in value;
  return Array.isArray(value) || (typed && !(value instanceof Uint8Array));
}

/** The builder's limit on nesting ends a cycle. */
function add(builder: TreeBuilder, value: unknown): void {
  if (typeof value === "number" || typeof value === "boolean") return builder.add(value);
  if (typeof value !== "object") return builder.add(String(value));
  if (value === null) return builder.add(null);
  builder.open(isList(value) ? "list" : "object", {}, 0);
  if (isList(value)) for (const item of value) add(builder, item);
  else {
    for (const [key, member] of Object.entries(value)) {
      builder.key(key, 0);
      add(builder, member);
    }
  }
  builder.close(0);
}
