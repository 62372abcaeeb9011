import code, { type Exports } from "#kernels/experts";

import { link } from "./link.js";

/** The kernels of assembly/modules/experts.ts. */
export const experts: Exports = /* @__PURE__ */ link(code);
