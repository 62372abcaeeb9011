"""scikit-learn's linear learners, in nanoseconds a row, with its own checks of finiteness turned off."""

import gzip

import numpy as np
import sklearn
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import PassiveAggressiveClassifier, SGDClassifier
from timing import reply, request, time

sklearn.set_config(assume_finite=True)
asked = request()
random = np.random.RandomState(0)


def problem(rows, width):
    """The distribution of `problem` in test/support/data.js."""
    X = random.randn(rows, width) / 2
    return X, np.where(2 * X[:, 0] - X[:, 1] + 0.1 * random.randn(rows) > 0.3, 1, -1)


def block_time(X, y):
    """A new model takes one pass, so that no run gains from rows that it has already fitted."""
    return time(lambda: PassiveAggressiveClassifier(shuffle=False).partial_fit(X, y, classes=[-1, 1]), X.shape[0])


def sparse_problem(path):
    """Newer releases load 64-bit indices, which their linear learners refuse."""
    X, y = load_svmlight_file(gzip.open(path), n_features=47236)
    X.indices, X.indptr = X.indices.astype(np.int32), X.indptr.astype(np.int32)
    return X, y


X, y = problem(100, 10)
single = SGDClassifier(loss="log_loss", shuffle=False).partial_fit(X, y, classes=[-1, 1])
result = dict(
    blocks=[block_time(*problem(rows, width)) for rows, width in asked["blocks"]],
    row=time(lambda: (single.predict(X[:1]), single.partial_fit(X[:1], y[:1]))),
    sparse=block_time(*sparse_problem(asked["sparse"])),
)
reply(result)
