export { HoeffdingForestClassifier, HoeffdingForestRegressor } from "./hoeffding-forest.js";
