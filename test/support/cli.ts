import { Readable, Writable } from "node:stream";
import { main } from "../../src/cli/main";

function collector(traits = {}) {
  const pieces: Buffer[] = [];
  const stream = new Writable({
    write(piece, _, done) {
      pieces.push(piece);
      done();
    },
  });
  return { stream: Object.assign(stream, traits), text: () => Buffer.concat(pieces).toString() };
}

/** Runs a command line in this process. With `terminal`, standard error poses as one. */
export async function runCli(argv: string[], { input = "", terminal = false } = {}) {
  const [out, err] = [collector(), collector({ isTTY: terminal })];
  const stdin = Readable.from([Buffer.from(input)]);
  const status = await main(argv, { stdin, stdout: out.stream, stderr: err.stream });
  return { status, stdout: out.text(), stderr: err.text() };
}
