import code, { type Exports } from "#kernels/hyperplane";

import { link } from "./link.js";

/** The kernels of assembly/modules/hyperplane.ts. */
export const hyperplane: Exports = /* @__PURE__ */ link(code);
