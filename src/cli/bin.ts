#!/usr/bin/env node
import { main } from "./main";

// A failed write is reported to its own callback.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

// Signals are handled only during a save, so Ctrl-C ends the process even in the middle of a solve.
// All output has been flushed when `main` resolves, and idle workers must not delay the exit.
void main(process.argv.slice(2), process).then((status) => process.exit(status));
