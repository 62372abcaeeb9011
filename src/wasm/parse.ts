import code, { type Exports } from "#kernels/parse";

import { link } from "./link.js";

/** The kernels of assembly/modules/parse.ts. */
export const parse: Exports = /* @__PURE__ */ link(code);
