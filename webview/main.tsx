import "@vscode/codicons/dist/codicon.css";
import { render } from "preact";
import "./base.css";
import { acceptState, host } from "./host/connection";
import { App } from "./shell/App";

async function start(): Promise<void> {
  const [catalogue] = await Promise.all([
    host.call("catalogue", undefined),
    host.call("state", undefined).then(acceptState),
  ]);
  render(<App catalogue={catalogue} />, document.body);
}

void start();
