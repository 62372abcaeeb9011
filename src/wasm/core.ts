import code, { type Exports } from "#kernels/core";

import { link } from "./link.js";

/** The kernels of assembly/modules/core.ts. */
export const core: Exports = /* @__PURE__ */ link(code);
