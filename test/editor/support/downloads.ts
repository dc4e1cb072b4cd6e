import { provideChromium } from "../../../scripts/editor/chromium.mjs";
import { installCodeServer } from "../../../scripts/editor/code-server.mjs";

/** Done before the tests, so that a slow network counts against none of them. */
export default function download() {
  installCodeServer();
  provideChromium();
}
