"""The peers' side of the benchmark. Reads the work as JSON on standard input and prints timings as JSON,
for those of the peers named as arguments that this Python has."""

import json
import math
import multiprocessing
import statistics
import sys
import time

BLOCK = 8192  # pairs at a time, so that the arrays stay in the processor's cache


def timed(work, repeats, statistic=statistics.median):
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return {"milliseconds": 1000 * statistic(times), **result}


def antithetic_growth(np, random, growth, sigma, forward):
    """Fills both rows with a year's growth; the mirrored row costs a division, not an exponential."""
    random.standard_normal(out=growth[0])
    growth[0] *= sigma
    growth[0] += math.log(forward) - sigma**2 / 2
    np.exp(growth[0], out=growth[0])
    np.divide(forward**2 * math.exp(-(sigma**2)), growth[0], out=growth[1])


def estimate(np, pairs, block_values):
    """The mean and standard error over antithetic pairs, a block at a time."""
    total = squares = 0.0
    for start in range(0, pairs, BLOCK):
        values = block_values(min(BLOCK, pairs - start))
        means = values[0] + values[1]
        total += means.sum() / 2
        squares += np.square(means, out=means).sum() / 4
    mean = total / pairs
    return {"value": mean, "error": math.sqrt((squares / pairs - mean**2) / pairs), "pairs": pairs}


def unit_linked(np, terms, deaths, pairs):
    random = np.random.Generator(np.random.SFC64(1))
    forward = (1 + terms["rate"]) * (1 - terms["fee"])

    def block_values(size):
        fund = np.full((2, size), float(terms["fund"]))
        growth, put, value = np.empty((2, size)), np.empty((2, size)), np.zeros((2, size))
        in_force = 1.0
        for year, death in enumerate(deaths, 1):
            antithetic_growth(np, random, growth, terms["volatility"], forward)
            fund += terms["saving premium"]
            fund *= growth
            # Both guarantees have the same amount, so one put serves them.
            weight = in_force * death
            in_force *= (1 - death) * (1 - terms["lapse"])
            weight += in_force if year == len(deaths) else 0
            np.subtract(terms["maturity guarantee"], fund, out=put)
            np.maximum(put, 0, out=put)
            put *= weight / (1 + terms["rate"]) ** year
            value += put
        return value

    return estimate(np, pairs, block_values)


def with_profits(np, terms, pairs):
    random = np.random.Generator(np.random.SFC64(1))
    rate, term, share, bonus = terms["continuous rate"], terms["term"], terms["participation"], terms["terminal bonus"]

    def block_values(size):
        recent = np.zeros((3, 2, size))
        window, credit = np.zeros((2, size)), np.empty((2, size))
        assets, reserve = np.ones((2, size)), np.ones((2, size))
        for year in range(term):
            growth = recent[year % 3]
            window -= growth
            antithetic_growth(np, random, growth, terms["volatility"], math.exp(rate))
            window += growth
            assets *= growth
            np.multiply(window, share / min(year + 1, 3), out=credit)
            credit += 1 - share
            np.maximum(credit, 1 + terms["guarantee"], out=credit)
            reserve *= credit
        # The surplus comes from the shortfall, as ours does.
        shortfall = np.maximum(reserve - assets, 0)
        return terms["premium"] * (math.exp(-rate * term) * ((1 - bonus) * reserve + bonus * shortfall) + bonus)

    return estimate(np, pairs, block_values)


def grid_row(task):
    from same_methods import quadrature

    work, sigma = task
    terms = work["unitLinked"]
    return [quadrature(terms, work["deaths"], sigma, terms["rate"] + shift) for shift in work["shifts"]]


def numpy_results(work):
    import market_methods
    import numpy as np
    import product_methods
    import same_methods
    import scipy

    terms, random = work["unitLinked"], np.random.default_rng(1)
    sobol = same_methods.WithProfits(work["withProfits"])
    with multiprocessing.Pool(work["threads"]) as pool:
        rows = [(work, sigma) for sigma in work["volatilities"]]
        grid = timed(lambda: {"value": pool.map(grid_row, rows, 1)[-1][-1]}, 5)
    stochastic = market_methods.guarantees({**terms, **work["rates"]}, work["deaths"], np.random.Generator(np.random.SFC64(1)))
    pilot = with_profits(np, work["withProfits"], 200_000)
    needed = math.ceil(pilot["pairs"] * (pilot["error"] / work["tolerance"]) ** 2)
    return {
        "version": f"{np.__version__} with SciPy {scipy.__version__}",
        "quadrature": timed(
            lambda: {"value": same_methods.quadrature(terms, work["deaths"], terms["volatility"], terms["rate"])}, 501
        ),
        "grid": grid,
        "sobol": timed(lambda: {"value": sobol.value(work["tolerance"], random)}, 200, statistics.mean),
        "tree": timed(lambda: {"value": same_methods.tree(work["tree"], work["steps"])}, 21),
        "unitLinked": timed(lambda: unit_linked(np, work["unitLinked"], work["deaths"], work["pairs"]), 15),
        "withProfits": timed(lambda: with_profits(np, work["withProfits"], needed), 5),
        "induction": timed(lambda: {"value": market_methods.surrender_option(work["participating"], work["deaths"])}, 101),
        "stochastic": timed(lambda: estimate(np, work["pairs"], stochastic), 15),
        "quarterly": timed(lambda: {"value": product_methods.withdrawal(work["annuities"]["quarterly"], work["table"])}, 101),
        "optimal": timed(lambda: {"value": product_methods.optimal_withdrawal(work["annuities"]["optimal"], work["table"])}, 51),
        "book": timed(lambda: {"value": product_methods.book(terms, work["table"], work["policies"], work["scenarios"])}, 1),
    }


def quantlib_results(work):
    import QuantLib as ql

    today = ql.Date(1, 1, 2020)
    ql.Settings.instance().evaluationDate = today
    days = ql.Actual365Fixed()
    process = ql.BlackScholesProcess(
        ql.QuoteHandle(ql.SimpleQuote(100)),
        ql.YieldTermStructureHandle(ql.FlatForward(today, work["tree"]["continuous rate"], days)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), work["tree"]["volatility"], days)),
    )

    def american_put():
        exercise = ql.AmericanExercise(today, today + 365 * work["tree"]["term"])
        option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 100), exercise)
        option.setPricingEngine(ql.BinomialVanillaEngine(process, "crr", work["steps"]))
        return {"value": option.NPV()}

    def calibration():
        """Weighted so, relative errors of at-the-money prices are errors of normal volatilities, and need no inversion."""
        years, calendar = ql.SimpleDayCounter(), ql.NullCalendar()
        curve = ql.YieldTermStructureHandle(ql.FlatForward(today, math.log1p(work["unitLinked"]["rate"]), years))
        index = ql.IborIndex("yearly", ql.Period(1, ql.Years), 0, ql.EURCurrency(), calendar, ql.Unadjusted, False, years, curve)
        model = ql.HullWhite(curve, 0.05, 0.01)
        engine = ql.JamshidianSwaptionEngine(model)
        (_, *tenors), *rows = work["swaptions"]
        quotes = [(expiry, tenor, figure) for expiry, *figures in rows for tenor, figure in zip(tenors, figures)]

        def in_days(expiry, figure):
            """The helper counts a quote's time in days over 365, whatever the curve's count."""
            return figure * math.sqrt(expiry / days.yearFraction(today, today + ql.Period(expiry, ql.Years)))

        helpers = [
            ql.SwaptionHelper(
                ql.Period(expiry, ql.Years), ql.Period(tenor, ql.Years), ql.QuoteHandle(ql.SimpleQuote(in_days(expiry, figure))), index,
                ql.Period(1, ql.Years), years, years, curve, ql.BlackCalibrationHelper.RelativePriceError, ql.nullDouble(), 1.0, ql.Normal,
            )
            for expiry, tenor, figure in quotes
        ]
        for helper in helpers:
            helper.setPricingEngine(engine)
        weights = [(100 * figure) ** 2 for _, _, figure in quotes]
        model.calibrate(helpers, ql.LevenbergMarquardt(), ql.EndCriteria(200, 20, 1e-8, 1e-8, 1e-8), ql.NoConstraint(), weights)
        return {"value": model.params()[1]}

    return {"version": ql.__version__, "tree": timed(american_put, 5), "calibration": timed(calibration, 9)}


def main():
    work = json.load(sys.stdin)
    results = {}
    for name, run in [("numpy", numpy_results), ("quantlib", quantlib_results)]:
        try:
            if name in sys.argv:
                results[name] = run(work)
        except ImportError:
            pass
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main()
