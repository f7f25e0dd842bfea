"""Writes scipy-losses.json: losses at extreme parameters, by methods that the engine does not use.

Masses are convolved directly, log-normals on a fine grid of probabilities or by nested quadrature, and large counts use
exact binomial and Poisson masses or the Edgeworth series. Run it with Debian's python3-scipy; it takes a few minutes.
"""
import json
import pathlib

import numpy as np
from scipy import integrate, optimize, signal, special, stats

LN2 = np.log(2)
cases = []


def add(cohorts, prior, loss, tolerance, metric="shannon", targets=1):
    cases.append({"cohorts": [{"input": i, "size": n, "weights": w} for i, n, w in cohorts], "metric": metric, "targets": targets,
                  "colluders": 0, "priorBits": float(prior), "lossBits": float(loss), "tolerance": float(tolerance)})


def entropy(p):
    return special.entr(np.maximum(p, 0)).sum() / LN2


def power(p, n, limit=None):
    result = np.ones(1)
    while n:
        if n & 1:
            result = signal.fftconvolve(result, p)[:limit]
        n >>= 1
        if n:
            p = signal.fftconvolve(p, p)[:limit]
    return result


def guess(p, q):
    """Sum over outputs of the greatest joint mass, relative to the greatest prior mass."""
    best = np.zeros(len(p) + len(q))
    for x in np.flatnonzero(p > 1e-14 * p.max()):
        np.maximum(best[x:x + len(q)], p[x] * q, out=best[x:x + len(q)])
    return np.log2(best.sum() / p.max() / q.sum())


def around(law):
    p = law.pmf(np.arange(max(0, int(law.mean() - 9 * law.std() - 30)), int(law.mean() + 9 * law.std() + 30)))
    return p / p.sum()


def dollars():
    kind, p = {"kind": "Uniform", "Min": 0, "Max": 200000}, np.full(200001, 1 / 200001)
    for n in (2, 3, 4, 6, 25):
        q = power(p, n - 1)
        add([(kind, n, [1])], entropy(p), entropy(power(p, n)) - entropy(q), 1e-6)
        add([(kind, n, [1])], entropy(p), np.log2(1 + 200000 * q.max()), 1e-6, "min-entropy")
    doubled = np.zeros(20 * 400000 + 1)
    doubled[::2] = power(p, 20)
    add([(kind, 1, [1]), (kind, 20, [2])], entropy(p), entropy(signal.fftconvolve(doubled, p)) - entropy(doubled), 1e-6)


def counts():
    for rate, sizes in ((0.001, (2, 1000, 10**7)), (4, (10**4, 10**6)), (1e6, (2, 25))):
        for n in sizes:
            p, q = around(stats.poisson(rate)), around(stats.poisson(rate * (n - 1)))
            loss = entropy(signal.fftconvolve(p, q)) - entropy(q)
            add([({"kind": "Poisson", "Lambda": rate}, n, [1])], entropy(p), loss, min(1e-6, 1e-3 * loss))
            add([({"kind": "Poisson", "Lambda": rate}, n, [1])], -np.log2(p.max()), guess(p, q), 1e-6, "min-entropy")
    for yes in (1e-4, 0.5):
        for n in (2, 1000, 10**5, 10**7):
            p, q = np.array([1 - yes, yes]), around(stats.binom(n - 1, yes))
            loss = entropy(np.convolve(p, q)) - entropy(q)
            add([({"kind": "Bernoulli", "P": yes}, n, [1])], entropy(p), loss, min(1e-6, 1e-3 * loss))
            add([({"kind": "Bernoulli", "P": yes}, n, [1])], -np.log2(p.max()), guess(p, q), 1e-6, "min-entropy")
    p = 0.7 * np.pad(np.full(3001, 1 / 3001), (0, 17000)) + 0.3 * np.pad(np.full(10001, 1 / 10001), (10000, 0))
    mixture = [{"kind": "Uniform", "Min": 0, "Max": 3000, "Weight": 7}, {"kind": "Uniform", "Min": 10000, "Max": 20000, "Weight": 3}]
    for n in (2, 5, 200):
        add([(mixture, n, [1])], entropy(p), entropy(power(p, n)) - entropy(power(p, n - 1)), 1e-6)


def log_normals():
    for variance, step, top, sizes in ((0.5, 0.005, 400, (2, 3, 10, 100)), (2, 0.002, 6000, (3, 10, 101)), (4, 0.004, 60000, (3, 6)), (4, 0.05, 400000, (25, 1000))):
        law, kind = stats.lognorm(np.sqrt(variance)), {"kind": "LogNormal", "Mu": 11, "SigmaSquared": variance}
        p = -np.diff(law.sf(np.arange(0, top, step)))
        for n in sizes:
            q = power(p, n - 1, len(p))
            loss = entropy(signal.fftconvolve(q, p)[:len(p)]) - entropy(q)
            add([(kind, n, [1])], (law.entropy() + 11) / LN2, loss, 1e-3 * loss)
    law, kind = stats.lognorm(2), {"kind": "LogNormal", "Mu": 0, "SigmaSquared": 4}

    def pair(s):
        return 2 * integrate.quad(lambda z: stats.norm.pdf(z) * law.pdf(s - np.exp(2 * z)), -12, np.log(s / 2) / 2)[0]

    loss = (integrate.quad(lambda u: special.entr(pair(np.exp(u))) * np.exp(u), -12, 16)[0] - law.entropy()) / LN2
    add([(kind, 2, [1])], law.entropy() / LN2, loss, 1e-3 * loss)

    def best(s):
        x = s * np.geomspace(1e-12, 0.5, 20000)
        return (law.pdf(x) * law.pdf(s - x)).max()

    peak = law.pdf(np.exp(-4))
    loss = np.log2(integrate.quad(lambda u: best(np.exp(u)) * np.exp(u), -14, 16, limit=200)[0] / peak)
    add([(kind, 2, [1])], -np.log2(peak), loss, 1e-3 * loss, "min-entropy")

    # The entropy of a long sum is the normal's less skewness^2 / (12 n).
    for variance in (0.145542, 1):
        law, n = stats.lognorm(np.sqrt(variance)), 10**7
        loss = (np.log(n / (n - 1)) / 2 + float(law.stats("s")) ** 2 / 12 / n / (n - 1)) / LN2
        add([({"kind": "LogNormal", "Mu": 0, "SigmaSquared": variance}, n, [1])], law.entropy() / LN2, loss, 1e-3 * loss)


def several_targets():
    step = 0.004
    x = np.arange(step / 2, 14, step)
    salary = (stats.lognorm(np.sqrt(0.145542)).pdf(x), {"kind": "LogNormal", "Mu": 0, "SigmaSquared": 0.145542})
    humps = (0.6 * stats.norm(4, 0.5).pdf(x) + 0.4 * stats.norm(7, 0.4).pdf(x),
             [{"kind": "Normal", "Mean": 4, "Variance": 0.25, "Weight": 6}, {"kind": "Normal", "Mean": 7, "Variance": 0.16, "Weight": 4}])
    for density, kind in (salary, humps):
        peak = optimize.minimize_scalar(lambda k: -np.polyval(np.polyfit([-1, 0, 1], density[density.argmax() - 1:][:3], 2), k)).fun
        profile = np.ones(1)
        for targets in (1, 2, 3):
            joined = np.zeros(len(profile) + len(density))
            for i, value in enumerate(density):
                np.maximum(joined[i:i + len(profile)], value * profile, out=joined[i:i + len(profile)])
            profile = joined
            loss = guess(profile, np.maximum(power(density * step, 5), 0))
            add([(kind, targets + 5, [1])], -targets * np.log2(-peak), loss, 1e-3 * loss, "min-entropy", targets)


def two_salary_sums():
    """A leaver among 3 who stay, 3 others who leave and 3 who join, under min-entropy."""
    step, law = 0.02, stats.lognorm(np.sqrt(0.145542))
    p = law.pdf(np.arange(0, 7, step)) * step
    three = np.maximum(power(p, 3), 0)
    joint = signal.fftconvolve(np.diag(three), np.outer(three, three))
    best = np.zeros((len(joint) + len(p), len(joint)))
    for x, mass in enumerate(p):
        np.maximum(best[x:x + len(joint)], mass * joint, out=best[x:x + len(joint)])
    kind, loss = {"kind": "LogNormal", "Mu": 0, "SigmaSquared": 0.145542}, np.log2(best.sum() / p.max() / joint.sum())
    add([(kind, 4, [1, 0]), (kind, 3, [1, 1]), (kind, 3, [0, 1])], -np.log2(law.pdf(np.exp(-0.145542))), loss, 5e-3 * loss, "min-entropy")


for section in (dollars, counts, log_normals, several_targets, two_salary_sums):
    section()
pathlib.Path(__file__).with_name("scipy-losses.json").write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")
