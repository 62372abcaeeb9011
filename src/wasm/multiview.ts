import code, { type Exports } from "#kernels/multiview";

import { link } from "./link.js";

/** The kernels of assembly/modules/multiview.ts. */
export const multiview: Exports = /* @__PURE__ */ link(code);
