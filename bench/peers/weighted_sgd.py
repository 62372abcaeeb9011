"""scikit-learn's class-weighted SGDClassifier on given splits: its test scores and seconds, for each setting."""

from time import perf_counter

import numpy as np
from sklearn.linear_model import SGDClassifier
from sklearn.model_selection import GridSearchCV
from timing import reply, request


def default():
    return SGDClassifier(class_weight="balanced", random_state=0)


def tuned():
    grid = {"alpha": [1e-4, 1e-3, 1e-2, 1e-1, 1], "loss": ["hinge", "log_loss"]}
    return GridSearchCV(default(), grid, scoring="roc_auc", cv=3)


def run(make, split):
    train, test = np.array(split["train"]["X"]), np.array(split["test"]["X"])
    start = perf_counter()
    scores = make().fit(train, split["train"]["y"]).decision_function(test)
    return {"seconds": perf_counter() - start, "scores": scores.tolist()}


splits = request()
reply({make.__name__: [run(make, split) for split in splits] for make in (default, tuned)})
