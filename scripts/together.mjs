/** Runs the named npm scripts side by side. Each one's output is printed whole when it ends. */
import { exec } from "node:child_process";

for (const name of process.argv.slice(2)) {
  exec(`npm run ${name}`, { maxBuffer: Infinity }, (error, output, errors) => {
    process.stdout.write(output + errors);
    if (error) process.exitCode = 1;
  });
}
