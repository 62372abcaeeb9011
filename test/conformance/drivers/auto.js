export const drivers = {};

const auto = { options: { effort: 0.125 }, longRows: 10_000 };
const forest = { options: { members: 4, window: 200 }, longRows: 50_000 };
const neighbors = { options: { window: 200 }, longRows: 50_000 };

export const cases = {
  AutoClassifier: [auto],
  AutoRegressor: [auto],
  HoeffdingForestClassifier: [forest],
  HoeffdingForestRegressor: [forest],
  NearestNeighborsClassifier: [neighbors],
  NearestNeighborsRegressor: [neighbors],
};
