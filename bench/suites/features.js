// Feature maps of 1,024 outputs beside scikit-learn's. Each side takes blocks of the size that suits it best.
import { FourierFeatures, HadamardProductSketch, matrix, OrthogonalFourierFeatures, TensorSketch } from "freshet-ml";
import { generator } from "../../test/support/data.js";
import { gaussianKernel, kernelError, unitLength } from "../kernel-error.js";
import { python } from "../processes.js";
import { time } from "../timing.js";

const COMPONENTS = 1024;
const BLOCKS = [32, 128, 512];
const SEEDS = 5;

function rowsOf(width) {
  const random = generator(width);
  return Array.from({ length: 64 }, () => unitLength(random.vector(width)));
}

/** With `reuse` the results go into one array, as NumPy's allocator lets the peer's. */
function microseconds(map, rows, reuse = false) {
  const costs = BLOCKS.map((size) => {
    const data = Float64Array.from(Array.from({ length: size }, (_, i) => rows[i % rows.length]).flat());
    const block = matrix(data, size, rows[0].length);
    const into = reuse ? new Float64Array(size * COMPONENTS) : undefined;
    return time(() => map.transformMany(block, into), size, 0.3);
  });
  return Math.min(...costs) / 1000;
}

const peerOf = (map, options, rows, dtype, more) =>
  python("features", { map, options: { n_components: COMPONENTS, ...options }, rows, dtype, blocks: BLOCKS, ...more });

export default function* () {
  const unit = "µs a row";
  for (const [Type, width, dtype, target] of [
    [FourierFeatures, 16, "float64", 1],
    [FourierFeatures, 128, "float64", 1],
    [OrthogonalFourierFeatures, 128, "float32", 1.5],
    [OrthogonalFourierFeatures, 1024, "float32", 5],
  ]) {
    const rows = rowsOf(width);
    const name = `${Type.spec.name}, ${width} inputs`;
    const peerName = `scikit-learn RBFSampler, ${dtype}`;
    const make = (seed) => new Type({ components: COMPONENTS, gamma: 0.5, seed });
    const sampler = (more) => peerOf("RBFSampler", { gamma: 0.5 }, rows, dtype, more);
    const beside = { peer: sampler() / 1000, peerName, unit };
    yield { name: `${name}, into a reused array`, ours: microseconds(make(0), rows, true), ...beside, target };
    yield { name: `${name}, into new arrays`, ours: microseconds(make(0), rows), ...beside };
    if (Type === FourierFeatures) continue;
    const errors = Array.from({ length: SEEDS }, (_, seed) => kernelError(make(seed), rows, gaussianKernel(0.5)));
    const ours = (100 * errors.reduce((sum, error) => sum + error)) / SEEDS;
    yield {
      name: `${name}, kernel error`,
      ours,
      peer: 100 * sampler({ seeds: SEEDS }),
      peerName,
      unit: "%",
      target: 1,
    };
  }
  const rows = rowsOf(128);
  const peer = peerOf("PolynomialCountSketch", { degree: 3 }, rows, "float64") / 1000;
  for (const [Type, target] of [
    [TensorSketch, 3],
    [HadamardProductSketch, 10],
  ]) {
    const ours = microseconds(new Type({ components: COMPONENTS, degree: 3 }), rows);
    const name = `${Type.spec.name}, degree 3, 128 inputs`;
    yield { name, ours, peer, peerName: "scikit-learn PolynomialCountSketch", unit, target };
  }
}
