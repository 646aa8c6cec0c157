"""DSUR in NumPy as it is usually written: the definitions of docs/methods.md, one unit and one regression at a time.

numpy_tuned.py is the same estimator, vectorized by someone trying hard. compare.py times both.
"""

import numpy as np

from numpy_tuned import cube_root, shifted


def residuals(z, v):
    return v - z @ np.linalg.lstsq(z, v, rcond=None)[0]


def lags(series, order, first):
    return np.column_stack([series[first - lag:len(series) - lag] for lag in range(1, order + 1)] or [np.empty((len(series) - first, 0))])


def ar_order(u):
    longest = cube_root(len(u))
    for order in range(longest, 0, -1):
        z = lags(u, order, longest)
        inverse = np.linalg.inv(z.T @ z)
        phi = inverse @ z.T @ u[longest:]
        e = u[longest:] - z @ phi
        if abs(phi[-1]) >= 1.96 * np.sqrt(e @ e / (len(e) - order) * inverse[-1, -1]):
            return order
    return 0


def ar_sur(u):
    orders = [ar_order(series) for series in u.T]
    blocks = [lags(series, order, max(orders)) for series, order in zip(u.T, orders)]
    z, now, owner = np.hstack(blocks), u[max(orders):], np.repeat(np.arange(len(orders)), orders)
    w, phi = np.eye(len(orders)), np.inf
    while True:
        weight = np.linalg.inv(w)
        previous, phi = phi, np.linalg.solve(weight[np.ix_(owner, owner)] * (z.T @ z), (weight[owner] * (z.T @ now)).sum(axis=1))
        e = now - np.column_stack([block @ phi[owner == i] for i, block in enumerate(blocks)])
        w = e.T @ e / len(e)
        if np.abs(phi - previous).max() < 1e-10:
            gain = 1 / (1 - np.minimum(np.bincount(owner, phi, len(orders)), 0.97))
            return w * np.outer(gain, gain)


def factor(u):
    longest, innovations, gain = cube_root(len(u)), [], []
    for series in u.T:
        z = lags(series, ar_order(series), longest)
        phi = np.linalg.lstsq(z, series[longest:], rcond=None)[0]
        innovations.append(series[longest:] - z @ phi)
        gain.append(1 / (1 - min(phi.sum(), 0.97)))
    e = np.column_stack(innovations)
    scale = np.sqrt((e * e).mean(axis=0))
    _, values, vectors = np.linalg.svd(e / scale / np.sqrt(len(e)), full_matrices=False)
    count = min(8, (values > 1 + np.sqrt(e.shape[1] / len(e))).sum())
    f = vectors[:count].T * values[:count]
    return (f @ f.T + np.diag(np.maximum(1 - (f * f).sum(axis=1), 0.05))) * np.outer(scale * gain, scale * gain)


def dsur(y, x, p, large=False):
    """Slopes, their covariance and the homogeneity statistic: all controls with ar-sur, or average controls with factors."""
    dx, rows, purged = np.diff(x, axis=0), slice(p + 1, len(y) - p), []
    mean = dx.mean(axis=1)
    for i in range(y.shape[1]):
        z = shifted(np.column_stack([dx[:, i], mean]) if large else dx, p)
        purged.append(residuals(np.column_stack([np.ones(len(z)), z]), np.column_stack([y[rows, i], x[rows, i]])))
    y, x = np.stack(purged, axis=-1).swapaxes(0, 1)
    u = y - x * (x * y).sum(axis=0) / (x * x).sum(axis=0)
    weight = np.linalg.inv(factor(u) if large else ar_sur(u))
    covariance = np.linalg.inv(weight * (x.T @ x))
    slopes = covariance @ (weight * (x.T @ y)).sum(axis=1)
    contrast = np.diff(np.eye(len(slopes)), axis=0)
    gaps = contrast @ slopes
    return slopes, covariance, gaps @ np.linalg.solve(contrast @ covariance @ contrast.T, gaps)
