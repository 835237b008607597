"""The summarizing statistics of one property (D1990 5.1.1)."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from ingrade.standards.statistics._arrays import ordered_with_breaks
from ingrade.standards.statistics.percentiles import OrderStatistic, percentile, percentile_interval
from ingrade.standards.statistics.tolerance import (
    ParametricLimit,
    lognormal_limit,
    nonparametric_limit,
    normal_limit,
    pieces_for_rank,
)
from ingrade.standards.statistics.weibull import MIN_BREAKS, WeibullFit, fit_weibull
from ingrade.standards.steps import OURS, Diagnostic, Outcome, Step


@dataclass(frozen=True)
class Summary:
    """A figure that can't be had is None, and `diagnostics` says why."""

    n: int
    survivors: int
    mean: float | None
    sd: float | None
    cov: float | None
    mean_interval: tuple[float, float] | None
    median: OrderStatistic | None
    p05: OrderStatistic | None
    p05_interval: tuple[OrderStatistic, OrderStatistic] | None
    nonparametric: OrderStatistic | None
    normal: ParametricLimit | None
    lognormal: ParametricLimit | None
    weibull: WeibullFit | None

    @property
    def steps(self) -> tuple[Step, ...]:
        steps = [
            Step(title, clause, {"n": self.n, "rank": found.rank}, found.value, formula=formula)
            for title, clause, found, formula in (
                ("5th percentile", "GTR-126 E.5", self.p05, "rank 0.05 (n + 1), interpolated"),
                (
                    "Nonparametric tolerance limit",
                    "D1990 3.2.13",
                    self.nonparametric,
                    "the largest rank r with P(Binomial(n, 0.05) ≥ r) ≥ 0.75",
                ),
            )
            if found
        ]
        for name, limit, formula in (
            ("Normal", self.normal, "mean - K s"),
            ("Lognormal", self.lognormal, "exp(mean - K s), on the logs"),
        ):
            if limit:
                inputs = {"n": limit.n, "mean": limit.mean, "s": limit.sd, "K": limit.k}
                title = f"{name} tolerance limit"
                steps.append(Step(title, "D1990 3.2.13", inputs, limit.value, formula=formula))
        if fit := self.weibull:
            inputs = {"n": fit.n, "breaks": fit.breaks, "shape": fit.shape, "scale": fit.scale}
            formula = "scale × (-ln 0.95)^(1 / shape), by maximum likelihood"
            steps.append(Step("Weibull 5th percentile", OURS, inputs, fit.p05, formula=formula))
        return tuple(steps)

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(
            Diagnostic(name, clause, Outcome.FAILED if fault else Outcome.PASSED, fault)
            for name, clause, fault in (
                ("sample_size", "D1990 3.2.13", self._too_few()),
                ("ranks_within_sample", "GTR-126 E.5", self._beyond()),
                ("all_broke", OURS, self._survived()),
                ("weibull_fit", OURS, self._no_fit()),
            )
        )

    def _too_few(self) -> str:
        if self.nonparametric:
            return ""
        needed = pieces_for_rank(1)
        return (
            f"A nonparametric tolerance limit needs {needed} pieces: "
            f"{needed - self.n} more than the {self.n} here."
        )

    def _beyond(self) -> str:
        if self.p05 and self.p05.beyond_sample:
            return "The 5th percentile's rank is under 1, so the smallest value stands in for it."
        if self.p05_interval and self.p05_interval[0].beyond_sample:
            return (
                "The lower rank of the 5th percentile's interval is under 1, "
                "so the smallest value stands in for it."
            )
        return ""

    def _survived(self) -> str:
        if not self.survivors:
            return ""
        return (
            f"{self.survivors} of {self.n} pieces didn't break, so their strength is unknown. "
            "There is no mean, standard deviation, normal or lognormal limit, and a percentile "
            "is given only where the breaks alone decide it."
        )

    def _no_fit(self) -> str:
        if self.weibull:
            return ""
        if self.n - self.survivors < MIN_BREAKS:
            what = "breaks" if self.survivors else "values"
            return f"A Weibull fit needs at least {MIN_BREAKS} {what}."
        return "A Weibull fit needs values that are above zero and not all equal."


def summarize(values: ArrayLike, broke: ArrayLike | None = None) -> Summary:
    """Summarize the values that are present; intervals have 75 % confidence (D1990 5.1.1.1).

    Where `broke` is False the value is a stress that the piece survived, never its strength.
    """
    from scipy.special import stdtrit

    array, flags = ordered_with_breaks(values, broke)
    n, survivors = len(array), int((~flags).sum())
    normal = None if survivors else normal_limit(array)
    mean = float(array[0]) if n == 1 and not survivors else None
    sd = interval = None
    if normal:
        mean, sd = normal.mean, normal.sd
        reach = float(stdtrit(n - 1, 0.875)) * sd / n**0.5
        interval = (mean - reach, mean + reach)
    return Summary(
        n=n,
        survivors=survivors,
        mean=mean,
        sd=sd,
        cov=sd / mean if sd is not None and mean and mean > 0 else None,
        mean_interval=interval,
        median=percentile(array, 0.5, broke=flags),
        p05=percentile(array, broke=flags),
        p05_interval=percentile_interval(array, broke=flags),
        nonparametric=nonparametric_limit(array, broke=flags),
        normal=normal,
        lognormal=None if survivors else lognormal_limit(array),
        weibull=fit_weibull(array, flags),
    )
