// Small dense neural networks.
export { activate, adamStep, layerBackward, layerForward, outputErrors } from "../learn/network";
