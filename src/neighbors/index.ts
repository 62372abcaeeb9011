export { NearestNeighborsClassifier, NearestNeighborsRegressor } from "./nearest-neighbors.js";
