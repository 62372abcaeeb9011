"""One row at a time through scikit-learn's linear predict and partial_fit, with its checks of input turned down."""

import numpy as np
import sklearn
from sklearn.linear_model import PassiveAggressiveClassifier, PassiveAggressiveRegressor, SGDClassifier, SGDRegressor
from timing import reply, request, time

sklearn.set_config(assume_finite=True)
given = request()
X, y = np.array(given["X"]), np.array(given["y"])
rows = [(X[i : i + 1], y[i : i + 1]) for i in range(len(y))]


def cost(model):
    model.fit(X, y)

    def work():
        for x, target in rows:
            model.predict(x)
            model.partial_fit(x, target)

    return time(work, len(rows), 1)


kinds = (SGDClassifier, PassiveAggressiveClassifier) if given["classify"] else (SGDRegressor, PassiveAggressiveRegressor)
reply(min(cost(kind(shuffle=False)) for kind in kinds))
