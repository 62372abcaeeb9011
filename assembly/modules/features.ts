// Float64 feature maps.
export { exponentiate, harmonics, landmarkDistances, multiply } from "../sketch/basis";
