import { LIMITS } from "../limits";
import { NumberList } from "../number-list";
import { FormatError, type Place } from "../source";
import { quote } from "../wording";
import { condense } from "./scalars";
import { JsonList, JsonObject, type JsonValue } from "./tree";

/** Roughly what a value that is not packed takes in memory. */
const SCALAR_BYTES = 64;
const CONTAINER_BYTES = 400;

export interface TreeOptions {
  /** Marks the lists and objects around this offset into the text. */
  readonly cursor?: number;
  /** Turns `{re, im}` and "1+2j" within lists into numbers at once, to save memory. */
  readonly condense?: boolean;
}

interface Frame {
  readonly container: JsonList | JsonObject;
  /** Where it starts in the text; for an object's member, where its key does. */
  readonly start: number;
  readonly bytesBefore: number;
  key: string;
  keyStart: number;
}

/** Grows a document's tree from a parser's tokens, within the limits on depth and memory. */
export class TreeBuilder {
  private readonly numbers = new NumberList();
  /** The values at the top level, of which JSON Lines and a selection of rows have several. */
  private readonly roots = new JsonList(this.numbers, { line: 1 });
  private readonly outer: Frame[] = [];
  private frame: Frame = { container: this.roots, start: 0, bytesBefore: 0, key: "", keyStart: 0 };
  private lastClosed?: JsonValue;
  private bytes = 0;

  constructor(private readonly options: TreeOptions) {}

  get depth(): number {
    return this.outer.length;
  }

  get container(): JsonList | JsonObject {
    return this.frame.container;
  }

  open(kind: "list" | "object", place: Place, offset: number): void {
    if (this.depth >= LIMITS.nesting) {
      throw new FormatError(`The nesting is over the limit of ${LIMITS.nesting} levels.`, place);
    }
    const container = kind === "list" ? new JsonList(this.numbers, place) : new JsonObject(place);
    const start = this.container instanceof JsonObject ? this.frame.keyStart : offset;
    this.outer.push(this.frame);
    this.frame = { container, start, bytesBefore: this.bytes, key: "", keyStart: 0 };
  }

  close(offset: number): void {
    const { container, start, bytesBefore } = this.frame;
    const { cursor = -1 } = this.options;
    container.holdsCursor = start <= cursor && cursor <= offset;
    this.frame = this.outer.pop()!;
    this.lastClosed = container;
    const value = container instanceof JsonObject ? this.condensed(container) : container;
    if (value !== container) this.bytes = bytesBefore;
    this.add(value);
  }

  key(key: string, offset: number): void {
    this.frame.key = key;
    this.frame.keyStart = offset;
  }

  add(written: JsonValue): void {
    const { container, key } = this.frame;
    const value = typeof written === "string" ? this.condensed(written) : written;
    if (container instanceof JsonList) {
      if (container.push(value)) return;
    } else if (container.members.has(key) && typeof value !== "string") {
      const message = `The key ${quote(key)} appears twice in this object. Rename one of them.`;
      throw new FormatError(message, container.place);
    } else container.members.set(key, value);
    const isContainer = value instanceof JsonList || value instanceof JsonObject;
    const characters = key.length + (typeof value === "string" ? value.length : 0);
    this.bytes += (isContainer ? CONTAINER_BYTES : SCALAR_BYTES) + characters;
    if (this.bytes > LIMITS.documentBytes) {
      throw new FormatError(
        "The document holds too many objects and strings. Write the matrix as lists of numbers.",
        container.place,
      );
    }
  }

  /** Several values at the top level count as one list. */
  finish(): JsonValue {
    return this.roots.length === 1 ? (this.lastClosed ?? this.roots.at(0)) : this.roots;
  }

  private condensed(value: string | JsonObject): JsonValue {
    return this.options.condense && this.container instanceof JsonList ? condense(value) : value;
  }
}
