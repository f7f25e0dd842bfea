"""The engine's four workloads in NumPy and SciPy. Prints a line for each: name, median milliseconds, result."""
import statistics
import time

import numpy as np
from scipy import fft, linalg, sparse, special

LN2 = np.log(2)


def loss(masses, spectators, size):
    one = fft.rfft(masses, size)
    before = one ** spectators
    entropies = special.entr(np.maximum(fft.irfft([before, before * one], size), 0)).sum(axis=1)
    return (entropies[1] - entropies[0]) / LN2


def SmallUniform():
    return sum(loss(np.full(16, 1 / 16), n, fft.next_fast_len(15 * (n + 1) + 1, True)) for n in range(1, 52))


def WideUniform():
    return loss(np.full(4096, 1 / 4096), 5, fft.next_fast_len(4095 * 6 + 1, True))


def Salary(mu=1.6702, variance=0.145542, spectators=24):
    """Like the engine, this has to choose its grid from the parameters and check it against a finer one."""
    mean = np.exp(mu + variance / 2)
    deviation = mean * np.sqrt(np.expm1(variance))
    extreme = np.exp(mu - np.sqrt(variance) * special.ndtri(1e-7))
    width = 15 * deviation * np.sqrt(spectators + 1) + extreme
    size, coarse = 2 ** int(np.ceil(np.log2(2 * width / deviation))), np.inf
    while True:
        x = np.arange(1, size + 1) * (width / size)
        masses = np.exp(-(np.log(x) - mu) ** 2 / (2 * variance)) / x
        fine = loss(masses / masses.sum(), spectators, size)
        if abs(fine - coarse) <= 1e-4 * fine:
            return fine
        size, coarse = 2 * size, fine


mixed = np.arange(1, 500_001, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
ROWS = ((mixed >> np.uint64(40)) % np.uint64(100)).astype(np.int32).reshape(-1, 5) + np.arange(5, dtype=np.int32) * 100


def Leverages():
    design = sparse.csr_matrix((np.ones(ROWS.size), ROWS.ravel(), np.arange(0, ROWS.size + 1, 5)), (len(ROWS), 500))

    # Pivoted Cholesky finds the rank by a tolerance; the engine decides it exactly.
    factor, pivots, rank, _ = linalg.lapack.dpstrf((design.T @ design).toarray(), tol=1e-6)
    upper = np.triu(linalg.lapack.dpotri(factor[:rank, :rank])[0])
    inverse = np.zeros((500, 500))
    inverse[np.ix_(pivots[:rank] - 1, pivots[:rank] - 1)] = upper + np.triu(upper, 1).T
    leverages = inverse[ROWS[:, :, None], ROWS[:, None, :]].sum(axis=(1, 2))
    return (-np.log1p(-leverages) / (2 * LN2)).max()


for work in (SmallUniform, WideUniform, Salary, Leverages):
    times, deadline = [], time.perf_counter() + 3
    while time.perf_counter() < deadline:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    print(work.__name__, 1000 * statistics.median(times), result)
