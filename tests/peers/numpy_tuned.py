"""DSUR in NumPy, vectorized over units and replications: the strongest peer that we could write.

Each function follows docs/methods.md for one regressor and a constant. compare.py checks
their results against the tool's before it trusts their timings.
"""

import numpy as np


def cube_root(n):
    return int(round(n ** (1 / 3))) - (int(round(n ** (1 / 3))) ** 3 > n)


def transposed(a):
    return np.swapaxes(a, -1, -2)


def shifted(dx, p):
    """The shifts -p..p of differences with time on the second-last axis, side by side."""
    n = dx.shape[-2] - 2 * p
    return np.concatenate([dx[..., s:s + n, :] for s in range(2 * p + 1)], axis=-1)


def residuals(z, v):
    z = z - z.mean(axis=-2, keepdims=True)
    v = v - v.mean(axis=-2, keepdims=True)
    return v - z @ np.linalg.solve(transposed(z) @ z, transposed(z) @ v)


def purge_all(y, x, p):
    """y and x, shaped (..., T, N), cleared of a constant and all units' leads and lags."""
    rows = slice(p + 1, y.shape[-2] - p)
    both = np.concatenate([y[..., rows, :], x[..., rows, :]], axis=-1)
    return np.split(residuals(shifted(np.diff(x, axis=-2), p), both), 2, axis=-1)


def errors(y, x):
    return y - x * (x * y).sum(axis=-2, keepdims=True) / (x * x).sum(axis=-2, keepdims=True)


def lag_windows(u, longest):
    """For u shaped (..., n, N): lags 1..longest and then the series, shaped (..., N, n - longest, longest + 1)."""
    windows = np.lib.stride_tricks.sliding_window_view(transposed(u), longest + 1, axis=-1)
    return windows[..., [*range(longest - 1, -1, -1), longest]]


def ar_orders(u):
    """General-to-specific orders, from one Cholesky factor for each series. Returns the factors too."""
    longest = cube_root(u.shape[-2])
    z = lag_windows(u, longest)
    root = np.linalg.cholesky(transposed(z) @ z)
    squares = root[..., -1, :] ** 2
    unexplained = np.cumsum(squares[..., ::-1], axis=-1)[..., ::-1][..., 1:]
    order = np.arange(1, longest + 1)
    significant = squares[..., :-1] * (z.shape[-2] - order) >= 1.96 ** 2 * unexplained
    return (significant * order).max(axis=-1), root


def gls(y, x, omega):
    """Slopes and their covariance."""
    weight = np.linalg.inv(omega)
    covariance = np.linalg.inv(weight * (transposed(x) @ x))
    return (covariance @ (weight * (transposed(x) @ y)).sum(axis=-1)[..., None])[..., 0], covariance


def ar_sur(u):
    """The long-run covariance of one panel's errors, by iterated SUR on their moments."""
    orders, _ = ar_orders(u)
    n, units, longest = len(u), u.shape[1], orders.max()
    owner = np.repeat(np.arange(units), orders)
    z = np.column_stack([u[longest - lag:n - lag, i] for i in range(units) for lag in range(1, orders[i] + 1)])
    now = u[longest:]
    zz, zy, belongs = z.T @ z, z.T @ now, owner[:, None] == np.arange(units)
    weight, phi, pairs = np.eye(units), np.full(len(owner), np.inf), np.ix_(owner, owner)
    for _ in range(10_000):
        previous, phi = phi, np.linalg.solve(weight[pairs] * zz, (weight[owner] * zy).sum(axis=1))
        e = now - z @ (belongs * phi[:, None])
        w = e.T @ e / len(e)
        if np.abs(phi - previous).max() < 1e-10:
            break
        weight = np.linalg.inv(w)
    gain = 1 / (1 - np.minimum(phi @ belongs, 0.97))
    return w * np.outer(gain, gain)


def dsur(y, x, p):
    """One fit with `--controls all --lrv ar-sur`."""
    y, x = purge_all(y, x, p)
    return gls(y, x, ar_sur(errors(y, x)))


def fit_sieve(y, x, slopes):
    """Each unit's VAR in (dx, u), padded to order 3; the innovations; and the drifts that draws keep."""
    w = np.stack([np.diff(x, axis=0), (y - x * slopes)[1:]], axis=-1)
    drift, w = w[..., 0].mean(axis=0), w - w.mean(axis=0)
    squares, products = (w[..., 0] ** 2).sum(axis=0), (w[1:, :, 0] * w[:-1, :, 0]).sum(axis=0)
    variance = squares * (squares + products) / (squares - products) / len(w) ** 2
    drift *= np.maximum(0, 1 - np.log(len(w)) * variance / drift ** 2)
    coefficients, innovations = np.zeros((w.shape[1], 2, 6)), np.empty_like(w[3:])
    for i in range(w.shape[1]):
        now, lags = w[3:, i], np.column_stack([w[3 - lag:-lag, i] for lag in (1, 2, 3)])
        fits = [np.linalg.lstsq(lags[:, :2 * order], now, rcond=None)[0] for order in (1, 2, 3)]
        left = [now - lags[:, :len(b)] @ b for b in fits]
        best = np.argmin([np.linalg.slogdet(e.T @ e)[1] + b.size * np.log(len(e)) / len(e) for b, e in zip(fits, left)])
        coefficients[i, :, :2 * best + 2], innovations[:, i] = fits[best].T, left[best] - left[best].mean(axis=0)
        root = np.abs(np.linalg.eigvals(np.vstack([coefficients[i], np.eye(4, 6)]))).max()
        coefficients[i] *= min(1, .99 / root) ** np.repeat([1, 2, 3], 2)
    return coefficients, innovations, drift


def bootstrap_draw(sieve, periods, p, rng):
    """One draw and its fit: the absolute t ratios, then the joint and homogeneity statistics."""
    coefficients, innovations, drift = sieve
    # The path runs backwards in time, so that a date's three lags are the next six numbers.
    dates = 50 + periods
    path = np.zeros((len(drift), 2 * (dates + 3), 1))
    path[:, :2 * dates, 0] = innovations[rng.integers(len(innovations), size=dates)].swapaxes(0, 1).reshape(len(drift), -1)
    for at in range(2 * dates - 2, -1, -2):
        path[:, at:at + 2] += coefficients @ path[:, at + 2:at + 8]
    w = path[:, :2 * periods, 0].reshape(len(drift), periods, 2)[:, ::-1]
    slopes, covariance = dsur(w[..., 1].T, (w[..., 0].T + drift).cumsum(axis=0), p)
    precision = np.linalg.inv(covariance)
    joint = slopes @ precision @ slopes
    return [*np.abs(slopes) / np.sqrt(np.diag(covariance)), joint, joint - (precision @ slopes).sum() ** 2 / precision.sum()]


def ar_sur_batch(u):
    """The same for a batch of panels, grouped by longest order so that each group's arrays are rectangular."""
    orders, _ = ar_orders(u)
    units = u.shape[-1]
    omega = np.empty((len(u), units, units))
    for longest in np.unique(orders.max(axis=1)):
        group = np.flatnonzero(orders.max(axis=1) == longest)
        z = np.moveaxis(lag_windows(u[group], longest), 1, -1).reshape(len(group), u.shape[1] - longest, -1)
        moments = transposed(z) @ z / z.shape[1]
        count = longest * units
        owner, lag = np.tile(np.arange(units), longest), np.repeat(np.arange(longest), units)
        used = lag < orders[group][:, owner]
        zz = moments[:, :count, :count] * used[:, :, None] * used[:, None, :] + np.eye(count) * ~used[:, :, None]
        zy, belongs = moments[:, :count, count:] * used[:, :, None], owner[:, None] == np.arange(units)
        w, phi = np.tile(np.eye(units), (len(group), 1, 1)), np.zeros((len(group), count))
        active = np.arange(len(group))
        while len(active):
            weight = np.linalg.inv(w[active])[:, owner]
            new = np.linalg.solve(weight[:, :, owner] * zz[active], (weight * zy[active]).sum(axis=2)[..., None])
            filters = np.concatenate([-new * belongs, np.broadcast_to(np.eye(units), (len(active), units, units))], axis=1)
            w[active] = transposed(filters) @ moments[active] @ filters
            moving = np.abs(new[..., 0] - phi[active]).max(axis=1, initial=0) >= 1e-10
            phi[active] = new[..., 0]
            active = active[moving]
        gain = 1 / (1 - np.minimum(phi @ belongs, 0.97))
        omega[group] = w * gain[:, :, None] * gain[:, None, :]
    return omega


def dsur_batch(y, x, p):
    y, x = purge_all(y, x, p)
    return gls(y, x, ar_sur_batch(errors(y, x)))


def simulate_case_three(replications, periods, p, batch=500):
    """Case III of Mark, Ogaki and Sul with feasible DSUR: slopes and the homogeneity statistic."""
    a = np.array([[.9, 0, .05, -.05], [0, .9, -.05, .05], [.05, -.05, .25, 0], [-.05, .05, 0, .25]])
    sigma = np.eye(4)
    sigma[0, 1] = sigma[1, 0] = .8
    root, truth, rng, rows = np.linalg.cholesky(sigma), np.array([1.4, .6]), np.random.default_rng(1), []
    for _ in range(replications // batch):
        state = rng.standard_normal((100 + periods, batch, 4)) @ root.T
        for t in range(1, len(state)):
            state[t] += state[t - 1] @ a.T
        state = np.ascontiguousarray(state[100:].swapaxes(0, 1))
        x = state[..., 2:].cumsum(axis=1)
        slopes, c = dsur_batch(x * truth + state[..., :2], x, p)
        gap = (slopes - truth) @ [1, -1]
        rows.append(np.column_stack([slopes, gap ** 2 / (c[:, 0, 0] + c[:, 1, 1] - 2 * c[:, 0, 1])]))
    return np.concatenate(rows)


def dsur_dense_factor(y, x, p):
    """`--controls average --lrv factor` with N x N matrices: slopes and their covariance."""
    dx, rows = np.diff(x, axis=0), slice(p + 1, len(y) - p)
    pairs = np.stack([dx.T, np.broadcast_to(dx.mean(axis=1), dx.T.shape)], axis=-1)
    purged = residuals(shifted(pairs, p), np.stack([y[rows].T, x[rows].T], axis=-1))
    y, x = purged[..., 0].T, purged[..., 1].T
    u = errors(y, x)
    orders, root = ar_orders(u)
    longest = root.shape[-1] - 1
    explained = root[:, -1, :-1] * (np.arange(longest) < orders[:, None])
    phi = np.linalg.solve(transposed(root[:, :-1, :-1]), explained[..., None])
    z = lag_windows(u, longest)
    e = (z[..., -1] - (z[..., :-1] @ phi)[..., 0]).T
    scale = np.sqrt((e * e).mean(axis=0))
    _, values, vectors = np.linalg.svd(e / scale / np.sqrt(len(e)), full_matrices=False)
    count = min(8, (values > 1 + np.sqrt(e.shape[1] / len(e))).sum())
    loadings = vectors[:count].T * values[:count]
    omega = loadings @ loadings.T + np.diag(np.maximum(1 - (loadings ** 2).sum(axis=1), .05))
    gain = scale / (1 - np.minimum(phi.sum(axis=(1, 2)), .97))
    return gls(y, x, omega * np.outer(gain, gain))


def read_long(path, periods):
    """A file written by `cointcluster generate`, as y and x shaped (T, N)."""
    columns = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(2, 3))
    return columns[:, 0].reshape(-1, periods).T, columns[:, 1].reshape(-1, periods).T
