import code, { type Exports } from "#kernels/merging";

import { link } from "./link.js";

/** The kernels of assembly/modules/merging.ts. */
export const merging: Exports = /* @__PURE__ */ link(code);
