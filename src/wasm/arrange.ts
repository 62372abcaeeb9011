import code, { type Exports } from "#kernels/arrange";

import { link } from "./link.js";

/** The kernels of assembly/modules/arrange.ts. */
export const arrange: Exports = /* @__PURE__ */ link(code);
