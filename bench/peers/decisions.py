"""NumPy loops for the decision methods, written for speed: vectorised over assets and kernels, with float32 angles."""

import numpy as np
from timing import reply, request, time

job = request()
relatives, X, y = np.array(job["relatives"]), np.array(job["X"], dtype=np.float32), job["y"]
ranks = np.arange(1.0, relatives.shape[1] + 1)


def project(v):
    return np.maximum(v - ((np.sort(v)[::-1].cumsum() - 1) / ranks).max(), 0)


def trade(signals, sign, goal):
    """Whatever does not depend on the weights is done for all the days at once."""
    centred = signals - signals.mean(axis=1, keepdims=True)
    directions = sign * centred / np.maximum((centred * centred).sum(axis=1, keepdims=True), 1e-300)
    b = np.full(len(ranks), 1 / len(ranks))
    wealth = 1.0
    for x, signal, direction in zip(relatives, signals, directions):
        growth = b @ x
        wealth *= growth
        loss = sign * (goal - (growth if sign < 0 else b @ signal))
        if loss > 0:
            b = project(b + loss * direction)
    return wealth


def olmar():
    prices = np.vstack([np.ones(len(ranks)), relatives.cumprod(axis=0)])
    totals = prices.copy()
    for lag in range(1, 5):
        totals[lag:] += prices[:-lag]
    counts = np.minimum(np.arange(1, len(prices) + 1), 5)[:, None]
    return trade((totals / counts / prices)[1:], 1, 10)


N, D, M, J = 76, 50, 10, 2
random = np.random.default_rng(0)
width = X.shape[1]
P = np.concatenate(
    [
        random.normal(size=(51, D, width)) / np.sqrt(np.logspace(-2, 2, 51))[:, None, None],
        random.standard_cauchy(size=(25, D, width)) / np.logspace(-2, 2, 25)[:, None, None],
    ]
).astype(np.float32)


def softmax(logs):
    weights = np.exp(logs - logs.max())
    return weights / weights.sum()


def draw(p):
    return min(p.cumsum().searchsorted(random.random()), len(p) - 1)


def learn(frequencies, theta, trust, x, target, rates):
    """Predicts, and updates theta and trust in place. Returns the squared error."""
    angles = (frequencies.reshape(-1, width) @ x).reshape(-1, D)
    z = np.concatenate([np.sin(angles), np.cos(angles)], axis=1).astype(np.float64, copy=False)
    outputs = np.einsum("ij,ij->i", theta, z) * D**-0.5
    error = softmax(trust) @ outputs - target
    errors = outputs - target
    trust -= rates * (errors * errors + 1e-3 * np.einsum("ij,ij->i", theta, theta))
    theta *= (1 - 2e-3 * rates)[:, None] if np.ndim(rates) else 1 - 2e-3 * rates
    z *= (2 * D**-0.5 * rates * errors)[:, None]
    theta -= z
    return error * error


def learn_subset(subset, theta, trust, x, target, rates):
    own, own_trust = theta[subset], trust[subset]
    loss = learn(P[subset], own, own_trust, x, target, rates)
    theta[subset], trust[subset] = own, own_trust
    return loss


def rows():
    return zip(X, y, (0.1 / t**0.5 for t in range(1, len(y) + 1)))


def raker(frequencies=P):
    theta, trust = np.zeros((N, 2 * D)), np.zeros(N)
    return sum(learn(frequencies, theta, trust, x, target, rate) for x, target, rate in rows())


def bipartite():
    theta, trust, total = np.zeros((N, 2 * D)), np.zeros(N), 0
    for t, (x, target, rate) in enumerate(rows()):
        shares = softmax(trust)
        if t < 300:
            chances = np.array([(1 - rate**j) * shares + rate**j / N for j in range(1, J + 1)])
            graph = [np.unique(row.cumsum()[:-1].searchsorted(random.random(M))) for row in chances]
            reach = 1 - (1 - chances) ** M
            members = np.array([np.bincount(subset, minlength=N) for subset in graph], dtype=float)
        nodes = members @ shares
        p = (1 - rate) / nodes.sum() * nodes + rate / J
        subset = graph[draw(p)]
        total += learn_subset(subset, theta, trust, x, target, rate / np.maximum((p @ reach)[subset], 0.05))
    return total


def similarity():
    graph = np.array(job["graph"])
    edges = np.array([np.bincount(subset, minlength=N) for subset in graph], dtype=float)
    explored = (edges.sum(axis=0) == 1) / (edges.sum(axis=0) == 1).sum()
    theta, trust, nodes, total = np.zeros((N, 2 * D)), np.zeros(N), np.zeros(N), 0
    for x, target, rate in rows():
        p = (1 - rate) * softmax(nodes) + rate * explored
        node = draw(p)
        loss = learn_subset(graph[node], theta, trust, x, target, rate / np.maximum((p @ edges)[graph[node]], 0.1))
        nodes[node] -= rate * loss / max(p[node], 0.2)
        total += loss
    return total


days = {"pamr": lambda: trade(relatives, -1, 0.5), "olmar": olmar}
learners = {"raker": raker, "raker64": lambda: raker(P.astype(float)), "bipartite": bipartite, "similarity": similarity}
reply(
    {
        name: {"result": work(), "time": time(work, len(relatives) if name in days else len(y), 1)}
        for name, work in {**days, **learners}.items()
    }
)
