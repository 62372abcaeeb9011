// What the multi-view learners need beyond the module `algebra`.
export { addOuterProducts, copyBlock } from "../math/blocks";
