import type { Readable, Writable } from "node:stream";
import type { WriteStream } from "node:tty";
import { type Chunks, inBlocks } from "../formats/write/chunks";
import { systemCause } from "../formats/wording";
import { Refusal } from "../jobs/failure";

type Output = Writable & Partial<Pick<WriteStream, "isTTY" | "columns" | "hasColors">>;

export interface Streams {
  readonly stdin: Readable;
  readonly stdout: Output;
  readonly stderr: Output;
}

const STYLES = { heading: "1", good: "32", warning: "33", bad: "31" } as const;

export type Line = string | { readonly text: string; readonly style: keyof typeof STYLES };

const WIDEST = 100;

/** Control characters, and those that break lines or reverse the direction of text. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** One output stream. Names and messages may hold text from a file, so all text is made harmless. */
export class Printer {
  readonly interactive: boolean;
  private pending: Promise<void> = Promise.resolve();
  private failure?: NodeJS.ErrnoException;

  constructor(private readonly stream: Output) {
    this.interactive = Boolean(stream.isTTY) && process.env.TERM !== "dumb";
  }

  get width(): number {
    return Math.min(WIDEST, this.stream.columns || WIDEST);
  }

  print(lines: readonly Line[]): void {
    const coloured = this.stream.hasColors?.() ?? false;
    const shown = lines.map((line) => {
      if (typeof line === "string") return printable(line);
      const text = printable(line.text);
      return coloured ? `\x1b[${STYLES[line.style]}m${text}\x1b[0m` : text;
    });
    this.write(shown.map((line) => `${line}\n`).join(""));
  }

  /** Replaces the line that the cursor is on. */
  rewrite(text: string): void {
    this.write(`\r${printable(text).slice(0, this.width - 1)}\x1b[K`);
  }

  /** Sends JSON or a matrix, no faster than the reader takes it. */
  async send(chunks: Chunks): Promise<void> {
    for (const block of inBlocks(escaped(chunks))) {
      this.write(block);
      await this.pending;
      if (this.failure) return;
    }
  }

  /** Waits until all is written. A reader that has gone away, as `head` does, is no error. */
  async flush(): Promise<void> {
    await this.pending;
    if (!this.failure || this.failure.code === "EPIPE") return;
    const cause = systemCause(this.failure) ?? this.failure.message;
    throw new Refusal(`The output cannot be written: ${cause}.`);
  }

  private write(data: string | Uint8Array): void {
    this.pending = new Promise((resolve) => {
      this.stream.write(data, (error) => {
        this.failure ??= error ?? undefined;
        resolve();
      });
    });
  }
}

export interface Terminal {
  readonly stdin: Readable;
  readonly out: Printer;
  readonly err: Printer;
}

function printable(text: string): string {
  return text.replace(UNPRINTABLE, "\uFFFD");
}

/** JSON.stringify leaves some of these characters in its strings; escapes read back the same. */
function* escaped(chunks: Chunks): Chunks {
  const escape = (character: string): string =>
    character === "\n" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  for (const chunk of chunks) {
    yield typeof chunk === "string" ? chunk.replace(UNPRINTABLE, escape) : chunk;
  }
}
