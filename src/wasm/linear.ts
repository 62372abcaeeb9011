import code, { type Exports } from "#kernels/linear";

import { link } from "./link.js";

/** The kernels of assembly/modules/linear.ts. */
export const linear: Exports = /* @__PURE__ */ link(code);
