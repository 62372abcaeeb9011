import code, { type Exports } from "#kernels/tree";

import { link } from "./link.js";

/** The kernels of assembly/modules/tree.ts. */
export const tree: Exports = /* @__PURE__ */ link(code);
