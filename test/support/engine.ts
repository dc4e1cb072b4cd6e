import { resolve } from "node:path";
import { beforeEach } from "vitest";
import { setThreads } from "../../src/engine/kernels/pool";
import { loadEngine } from "../../src/jobs/engine";

loadEngine(resolve("dist"));
beforeEach(() => setThreads(2));
