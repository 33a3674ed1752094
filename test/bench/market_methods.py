"""UL's methods for Hull-White rates, written as well as NumPy and SciPy allow. The curve and the volatility are flat."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

PLACES, WEIGHTS = np.polynomial.legendre.leggauss(8)
PLACES, WEIGHTS = (1 + PLACES) / 2, WEIGHTS / 2


class Year:
    """The variances and covariances of a year's rate, interest and fund."""

    def __init__(self, terms):
        self.eta, self.a, rho, sigma = (terms[name] for name in ("rate volatility", "mean reversion", "rate correlation", "volatility"))
        self.decay, self.b = math.exp(-self.a), self.duration(1)
        self.rate, self.interest, self.fund = self.rate_variance(1), self.interest_variance(1), sigma**2
        self.rate_interest = (self.eta * self.b) ** 2 / 2
        self.with_fund = rho * sigma * self.eta
        self.rate_fund, self.interest_fund = self.with_fund * self.b, self.with_fund * (1 - self.b) / self.a

    def duration(self, years):
        return -math.expm1(-self.a * years) / self.a

    def rate_variance(self, years):
        return self.eta**2 * self.duration(2 * years) / 2

    def interest_variance(self, years):
        return self.eta**2 * (years - 2 * self.duration(years) + self.duration(2 * years) / 2) / self.a**2


def surrender_option(terms, deaths):
    """UL's panels, boundary search and band, with the value and the held value in one pass."""
    year, term, share = Year(terms), terms["term"], terms["participation"]
    move, strike = math.sqrt(year.rate), share + terms["technical rate"]
    slope = (year.rate_interest + year.rate_fund) / move
    rest = math.sqrt(year.fund + 2 * year.interest_fund + year.interest - slope**2)
    band = np.arange(32)
    later = None
    for t in range(term - 1, -1, -1):
        variance, convexity = year.rate_variance(t), (year.eta * year.duration(t)) ** 2 / 2
        log_bond = -math.log1p(terms["rate"]) - year.b * (convexity + year.b * variance / 2)
        cash = (1 + terms["surrender parameter"]) ** (t - term)

        def staying(x):
            bond = np.exp(log_bond - year.b * x)
            if later is None:
                return np.array([bond, bond])
            nodes, weights, values = later
            centre = year.decay * x - year.rate_interest
            near = np.minimum(nodes.searchsorted(centre - 7.5 * move), len(nodes) - len(band)).clip(0)[:, None] + band[: len(nodes)]
            z = (nodes[near] - centre[:, None]) / move
            mass = weights[near] * np.exp(-0.5 * z * z)
            moneyness = (np.log(share / strike / bond) - slope**2 / 2)[:, None] + slope * z
            d = moneyness / rest + rest / 2
            grown = mass * (1 + strike / (1 + terms["technical rate"]) * (np.exp(moneyness) * ndtr(d) - ndtr(d - rest)))
            return bond * (deaths[t] + (1 - deaths[t]) * (values[:, near] * grown).sum(2) / mass.sum(1))

        if t == 0:
            value, held = staying(np.zeros(1))[:, 0]
            return float(max(value, cash) - held)
        reach, with_fund = 5.5 * math.sqrt(variance), year.with_fund * year.duration(t)
        low = min(with_fund, 0) - convexity - year.duration(term - t) * variance - reach
        high = max(with_fund, 0) + reach
        ends = cash - staying(np.array([low, high]))[0]
        edge = high if ends[1] <= 0 else low if ends[0] >= 0 else brentq(lambda x: cash - staying(np.array([x]))[0, 0], low, high, xtol=1e-7 * move)
        width = 4 * move
        panels = np.arange(-math.ceil((edge - low) / width), math.ceil((high - edge) / width))
        nodes = edge + width * (panels[:, None] + PLACES).ravel()
        values = staying(nodes)
        np.maximum(values[0], cash, out=values[0])
        later = nodes, np.tile(WEIGHTS, len(panels)), values


def steps_of(terms, years):
    """UL's exact scheme on two normals a year, which carries the mean of the rate given what has been seen."""
    year, doubt, opening, steps = Year(terms), 0, 0, []
    for t in range(1, years + 1):
        interest = year.interest + year.b**2 * doubt
        rate_interest = year.rate_interest + year.decay * year.b * doubt
        growth1 = math.sqrt(year.fund + 2 * year.interest_fund + interest)
        interest1, rate1 = (interest + year.interest_fund) / growth1, (rate_interest + year.rate_fund) / growth1
        interest2 = math.sqrt(interest - interest1**2)
        rate2 = (rate_interest - rate1 * interest1) / interest2
        doubt = year.rate + year.decay**2 * doubt - rate1**2 - rate2**2
        closing = -t * math.log1p(terms["rate"]) - year.interest_variance(t) / 2
        # From (z1, z2, rate, log deflator, 1) to (rate, log deflator, log growth after the fee), in one product.
        mean = opening - closing - year.fund / 2 + math.log1p(-terms["fee"])
        matrix = [[rate1, rate2, year.decay, 0, 0], [-interest1, -interest2, -year.b, 1, closing - opening], [growth1, 0, year.b, 0, mean]]
        steps.append((np.array(matrix), np.exp([[2 * closing], [2 * mean]])))
        opening = closing
    return steps


def guarantees(terms, deaths, random):
    """A function that gives both guarantees on a block of antithetic pairs."""
    steps = steps_of(terms, len(deaths))

    def block_values(size):
        state, moved, factors = np.zeros((5, size)), np.empty((3, size)), np.empty((2, 2, size))
        state[4] = 1
        fund, put, value = np.full((2, size), float(terms["fund"])), np.empty((2, size)), np.zeros((2, size))
        in_force = 1.0
        for year, (death, (matrix, products)) in enumerate(zip(deaths, steps), 1):
            random.standard_normal(out=state[:2])
            np.matmul(matrix, state, out=moved)
            state[2:4] = moved[:2]
            np.exp(moved[1:], out=factors[0])
            np.divide(products, factors[0], out=factors[1])
            fund += terms["saving premium"]
            fund *= factors[:, 1]
            weight = in_force * death
            in_force *= (1 - death) * (1 - terms["lapse"])
            np.subtract(terms["maturity guarantee"], fund, out=put)
            np.maximum(put, 0, out=put)
            put *= factors[:, 0]
            put *= weight + (in_force if year == len(deaths) else 0)
            value += put
        return value

    return block_values
