import type { Feed } from "./input/feed";
import { literalStart } from "./literal";
import type { Source } from "./source";

export type TextKind = "matrix-market" | "json" | "literal" | "table";

const BANNER = /^[ \t]*%+[ \t]*MatrixMarket|^[ \t]*%%\S*[ \t]+\S+[ \t]+(coordinate|array)\b/im;

/** Blanks and comments. */
const PREAMBLE = /^(?:\s|\/\/[^\r\n]*|\/\*[^]*?\*\/)*/;

/** A bracket that opens a heading such as [kg], or R's [,1]. */
const BRACKETED_HEADING = /^\[(?!(nan|inf|infinity|null|true|false|np)\b)[\p{L},]/iu;

/** The content decides. Only where it leaves doubt does a file's extension count. */
export function detectKind(feed: Feed, source: Source): TextKind {
  const head = feed.peek().toString("utf8", 0, 65_536);
  const start = head.replace(PREAMBLE, "");
  if (/^[[{]/.test(start) && !BRACKETED_HEADING.test(start)) return "json";
  if (BANNER.test(head) || isFileOfType(source, /mtx|mm/)) return "matrix-market";
  if (isFileOfType(source, /json[cl]?/) || start.startsWith("/*")) return "json";
  const bracket = literalStart(head);
  return bracket === undefined || BRACKETED_HEADING.test(start) ? "table" : "literal";
}

/** An editor's text may be any part of its file, so its name settles nothing. */
export function isFileOfType(source: Source, extension: RegExp): boolean {
  return !("text" in source) && isNamed(source, extension);
}

export function isNamed({ name }: Source, extension: RegExp): boolean {
  return new RegExp(`\\.(${extension.source})(\\.gz)?$`, "i").test(name);
}
