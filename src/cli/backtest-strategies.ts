// The strategies that `backtest` compares, under the names that the literature gives them.
import { catalog, type ModelSpec } from "../catalog.js";
import { badUsage } from "./command.js";

export interface Entrant extends ModelSpec {
  readonly label: string;
}

const SHORT_NAMES: readonly Entrant[] = [
  { label: "Market", name: "MarketPortfolio" },
  { label: "BestStock", name: "BestStockPortfolio" },
  { label: "BCRP", name: "BestConstantMixPortfolio" },
  { label: "CRP", name: "ConstantMixPortfolio" },
  { label: "UP", name: "UniversalPortfolio" },
  { label: "EG", name: "ExponentiatedGradientPortfolio" },
  { label: "ONS", name: "OnlineNewtonPortfolio" },
  { label: "PAMR", name: "PassiveAggressiveReversionPortfolio" },
  { label: "CWMR", name: "ConfidenceWeightedReversionPortfolio" },
  { label: "OLMAR", name: "MovingAverageReversionPortfolio" },
  { label: "SingleOLMAX", name: "BuyWorstPerformer" },
  { label: "MultiOLMAX", name: "MaximumReversionPortfolio" },
  { label: "AdaPAMR", name: "AdaptiveMeanReversionPortfolio" },
  { label: "AdaOLMAR", name: "AdaptiveMovingAveragePortfolio" },
  { label: "Anticor", name: "AnticorPortfolio" },
  { label: "CORN", name: "PatternMatchingPortfolio" },
  { label: "BK", name: "PatternMatchingPortfolio", options: { similarity: "kernel" } },
  { label: "BNN", name: "PatternMatchingPortfolio", options: { similarity: "nearest" } },
];

/** Every strategy of the catalogue, or the one that --model names by its class or its short name. */
export function entrants(wanted: string | undefined): Entrant[] {
  const unnamed = catalog.filter(
    ({ name, task }) => task.endsWith("portfolio") && !SHORT_NAMES.some((known) => known.name === name),
  );
  const all = [...SHORT_NAMES, ...unnamed.map(({ name }) => ({ label: name, name }))];
  if (wanted === undefined) return all;
  const found = all.find(({ label, name }) =>
    [label, name].some((each) => each.toLowerCase() === wanted.toLowerCase()),
  );
  if (found) return [found];
  const labels = all.map(({ label }) => label).join(", ");
  throw badUsage(`"${wanted}" is no portfolio strategy. --model takes the class of one, or one of ${labels}.`);
}
