import { buildAll } from "../../scripts/bundles.mjs";

export default buildAll;
