"""The Mahalanobis passive-aggressive update, a row at a time, in NumPy and in SciPy's symmetric BLAS calls."""

import numpy as np
from scipy.linalg.blas import dsymv, dsyr
from timing import reply, request, time

given = request()
X, y = np.array(given["X"]), given["y"]
width = X.shape[1]


def with_numpy():
    w, S, outer = np.zeros(width), np.eye(width), np.empty((width, width))
    for x, label in zip(X, y):
        loss = 1 - label * w.dot(x)
        if loss > 0:
            u = S.dot(x)
            v = x.dot(u)
            w += label * loss / (v + 0.5) * u
            np.dot(u[:, None], u[None, :] / (1 + v), out=outer)
            S -= outer
    return w


def with_blas():
    w, S = np.zeros(width), np.eye(width, order="F")
    for x, label in zip(X, y):
        loss = 1 - label * w.dot(x)
        if loss > 0:
            u = dsymv(1.0, S, x)
            v = x.dot(u)
            w += label * loss / (v + 0.5) * u
            dsyr(-1 / (1 + v), u, a=S, overwrite_a=True)
    return w


reply({"numpy": time(with_numpy, len(y)), "blas": time(with_blas, len(y)), "weights": with_numpy().tolist()})
