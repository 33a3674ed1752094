"""UL's methods for variable annuities and books, written as well as NumPy and SciPy allow. The curve and the volatility are flat."""

import math

import numpy as np
from scipy import sparse
from scipy.special import ndtr

from market_methods import PLACES, WEIGHTS


def periods_of(terms, deaths):
    """The period's growth, deviation and share left by the fee, and each period's death probability."""
    n = terms.get("periods per year", 1)
    q = np.repeat(deaths[terms["age"] : terms["age"] + terms["term"]], n)
    return (1 + terms["rate"]) ** (1 / n), terms["volatility"] / math.sqrt(n), (1 - terms["fee"]) ** (1 / n), q / (n - q * (np.arange(len(q)) % n))


def withdrawal(terms, deaths):
    """Panels from the kink at which the fund runs out, a band of nodes for each mean, and straight lines at both ends. It carries the value, the guarantee and the fee."""
    growth, s, kept, dying = periods_of(terms, deaths)
    amount, periods, band = terms["withdrawal rate"] / terms["periods per year"], len(dying), np.arange(32)
    kink = amount / kept

    def worth(starts, layer):
        logs, weights, values, ends, lines = layer
        means = np.maximum(starts, 1e-300) * growth
        centres = np.log(means) / s - s / 2
        chances, parts = ndtr(ends - centres[:, None]), means[:, None] * ndtr(ends - centres[:, None] - s)
        result = np.column_stack([chances[:, 0], parts[:, 0], 1 - chances[:, 1], means - parts[:, 1]]) @ lines
        if len(logs):
            near = np.minimum(logs.searchsorted(centres - 7), len(logs) - len(band)).clip(0)[:, None] + band[: len(logs)]
            result += np.einsum("ij,ijk->ik", weights[near] * np.exp(-0.5 * (logs[near] - centres[:, None]) ** 2), values[near])
        return result / growth

    layer = None
    for period in range(periods - 1, -1, -1):
        q, left = dying[period], periods - 1 - period
        top = min(math.log(kink * (left + 1)) + 4.5 * s * math.sqrt(left), (5.5 * math.sqrt(period + 1) + 4) * s)
        bend = np.log(kink * (1 + np.exp([-2.5 * s, 2.5 * s]) / kept / growth))
        edges = np.concatenate([np.arange(math.log(kink), bend[0], 4 * s), bend[:1], np.arange(bend[1], max(top, bend[1]) + 4 * s, 4 * s)]) if left else np.log([kink])
        widths = np.diff(edges)[:, None]
        logs, high = (edges[:-1, None] + widths * PLACES).ravel(), math.exp(edges[-1])
        levels = np.concatenate([np.exp(logs), [0, kink, high, 50 * high]])
        funds = kept * levels
        paid = amount if left else np.maximum(funds, amount)
        values = np.column_stack([q * funds + (1 - q) * paid, (1 - q) * np.maximum(amount - funds, 0), levels - funds])
        if left:
            values += (1 - q) * worth(np.maximum(funds - amount, 0), layer)
        low, upper = (values[-3] - values[-4]) / kink, (values[-1] - values[-2]) / (49 * high)
        lines = np.array([values[-4], low, values[-2] - upper * high, upper])
        layer = logs / s, (widths * WEIGHTS).ravel() / s / math.sqrt(2 * math.pi), values[:-4], edges[[0, -1]] / s, lines
    return terms["fund"] * float(worth(np.ones(1), layer)[0, 0])


def optimal_withdrawal(terms, deaths):
    """UL's grid and balances. Cubic readings and the kernel are each one matrix for all balances; the kinks are left uncorrected."""
    growth, s, kept, dying = periods_of(terms, deaths)
    amount, penalty, spacing = terms["withdrawal rate"], terms["surrender penalty"], s / 12
    balances = amount * np.arange(round(1 / amount) + 1)
    first = math.floor(math.log(1 / 30 / len(balances)) / spacing)
    last = math.ceil((len(dying) * math.log(growth) + 5 * s * math.sqrt(len(dying))) / spacing)
    levels = np.concatenate([[0], np.exp(spacing * np.arange(first, last + 1))])
    size = len(levels)

    def readings(funds):
        places = np.log(np.maximum(funds, 1e-300)) / spacing - first + 1
        nodes = np.where(places < 1, 0, np.clip(np.floor(places) - 1, 1, size - 4)).astype(int)
        t = places - nodes - 1
        weights = np.column_stack([-t * (t - 1) * (t - 2) / 6, (t * t - 1) * (t - 2) / 2, -t * (t + 1) * (t - 2) / 2, t * (t * t - 1) / 6])
        for outside, lower, upper in ((places < 1, 0, 1), (places > size - 1, size - 4, size - 1)):
            share = (np.maximum(funds[outside], 0) - levels[lower]) / (levels[upper] - levels[lower])
            weights[outside] = 0
            weights[outside, 0], weights[outside, upper - lower] = 1 - share, share
        return sparse.csr_array((weights.ravel(), (nodes[:, None] + np.arange(4)).ravel(), 4 * np.arange(len(funds) + 1)), (len(funds), size))

    reach = math.ceil(5.5 * 12) + 2
    bell = np.exp(-0.5 * ((np.arange(-reach, reach + 1) * spacing - math.log(growth)) / s + s / 2) ** 2)
    # In blocks, since a dense kernel would be mostly zeros.
    kernel = np.array([np.pad(bell / bell.sum() / growth, (row, 63 - row)) for row in range(64)])
    blocks = math.ceil((size - 1) / 64)
    padded = readings(np.exp(spacing * np.arange(first - reach, first + 64 * blocks + reach)))
    after = [readings(kept * levels - taken) for taken in balances]
    paid = balances - penalty * np.maximum(balances - amount, 0)

    funds, strikes = kept * levels[:, None], np.maximum(paid, 1e-300) / growth
    d = (np.log(strikes) - np.log(np.maximum(funds, 1e-300))) / s + s / 2
    values = funds + (1 - dying[-1]) * (strikes * ndtr(d) - funds * ndtr(d - s))
    for q in dying[-2::-1]:
        best = after[0] @ values
        for steps in range(1, len(balances)):
            np.maximum(best[:, steps:], paid[steps] + after[steps] @ values[:, :-steps], out=best[:, steps:])
        closing = q * funds + (1 - q) * best
        windows = np.lib.stride_tricks.sliding_window_view(padded @ closing, kernel.shape[1], 0)[::64].transpose(0, 2, 1)
        values = np.concatenate([closing[:1] / growth, (kernel @ windows).reshape(-1, len(balances))[: size - 1]])
    return terms["fund"] * float(values[1 - first, -1])


def book(terms, deaths, policies, scenarios):
    """The plain mean of both guarantees for each policy, on scenarios that are given as rows of the fund and the deflator."""
    funds, deflators = np.array(scenarios[0::2]).T, np.ascontiguousarray(np.array(scenarios[1::2]).T[1:])
    growth = np.ascontiguousarray(funds[1:] / funds[:-1] * (1 - terms["fee"]))
    fund, put, deaths, total = np.empty(growth.shape[1]), np.empty(growth.shape[1]), np.array(deaths), 0
    for age, term, start in policies:
        q = deaths[age : age + term]
        staying = np.cumprod((1 - q) * (1 - terms["lapse"]))
        weights = np.concatenate(([1], staying[:-1])) * q
        weights[-1] += staying[-1]
        fund.fill(start)
        for year, weight in enumerate(weights.tolist()):
            fund += terms["saving premium"]
            fund *= growth[year]
            np.subtract(terms["maturity guarantee"], fund, out=put)
            np.maximum(put, 0, out=put)
            total += weight * (put @ deflators[year])
    return total / len(fund) / len(policies)
