import code, { type Exports } from "#kernels/auto";

import { link } from "./link.js";

/** The kernels of assembly/modules/auto.ts. */
export const auto: Exports = /* @__PURE__ */ link(code);
