import "@vscode/codicons/dist/codicon.css";
import { render } from "preact";
import "./base.css";
import { acceptState, host } from "./host/connection";
import { App } from "./shell/App";

const catalogue = JSON.parse(document.getElementById("catalogue")?.textContent ?? "");
render(<App catalogue={catalogue} />, document.body);
// States arrive unasked, but a page that has been moved to another window has missed them.
void host.call("state", undefined).then(acceptState);
