import code, { type Exports } from "#kernels/drift";

import { link } from "./link.js";

/** The kernels of assembly/modules/drift.ts. */
export const drift: Exports = /* @__PURE__ */ link(code);
