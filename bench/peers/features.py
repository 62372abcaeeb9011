"""scikit-learn's kernel maps: the time for each row at its best block size, and the error on the given rows."""

import numpy as np
from sklearn.kernel_approximation import PolynomialCountSketch, RBFSampler
from sklearn.metrics.pairwise import rbf_kernel
from timing import reply, request, time

MAPS = {"RBFSampler": RBFSampler, "PolynomialCountSketch": PolynomialCountSketch}


def measure(job):
    X = np.array(job["rows"], dtype=job["dtype"])
    make = lambda seed: MAPS[job["map"]](random_state=seed, **job["options"]).fit(X)
    if job.get("seeds"):
        K = rbf_kernel(X.astype("float64"), gamma=job["options"]["gamma"])
        outputs = (make(seed).transform(X).astype("float64") for seed in range(job["seeds"]))
        return float(np.mean([np.linalg.norm(Z @ Z.T - K) / np.linalg.norm(K) for Z in outputs]))
    fitted = make(0)
    blocks = (np.resize(X, (size, X.shape[1])) for size in job["blocks"])
    return min(time(lambda: fitted.transform(block), len(block), 0.3) for block in blocks)


reply(measure(request()))
