"""[reliability]: which inputs are random, what counts as failure, and how to sample."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from blast2fe.case.fields import Number, Section, one_of
from blast2fe.errors import InputError
from blast2fe.solvers.table import solver_names

MOST_SAMPLES = 10_000_000


def external_solvers() -> list[str]:
    """The solvers that the user runs, whose results come back in a table."""
    return [name for name in solver_names("deck") if name not in solver_names("run")]


def _uses() -> list[str]:
    return ["response", "loads", *solver_names("run"), *external_solvers()]


def _as_text(value: object) -> object:
    if isinstance(value, list):
        return "; ".join(map(str, value))
    return str(value) if isinstance(value, int | float) else value


# Its kind is that of the key it belongs to, so it is parsed once that is known.
Amount = Annotated[str, BeforeValidator(_as_text, json_schema_input_type=str | float)]


class Variable(Section):
    """One random input, independent of the others."""

    key: str
    """Any numeric key of the case, such as "blast.charge"; or "limit" for a random resistance."""
    distribution: Literal["normal", "lognormal", "weibull", "uniform"]
    """Each is fitted to the mean and the scatter. A uniform one may be given its ends instead."""
    mean: Amount | None = None
    """By default the case's own value."""
    characteristic: Amount | None = None
    """A strength's 5 % fractile, in place of the mean, which is then characteristic / (1 - 1.64 cov)."""
    cov: Annotated[Number, Field(ge=1e-4, le=5)] | None = None
    """The coefficient of variation."""
    deviation: Amount | None = None
    """The standard deviation, in place of `cov`."""
    low: Amount | None = None
    """The lower end of a uniform distribution."""
    high: Amount | None = None
    """Its upper end."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        given = {name for name, value in self if value is not None} - {"key", "distribution"}
        if given & {"low", "high"}:
            if self.distribution != "uniform":
                raise InputError("low and high are the ends of a uniform distribution; remove them")
            if given != {"low", "high"}:
                raise InputError("give both low and high and nothing else, or a mean and a scatter")
        elif len(given & {"cov", "deviation"}) != 1:
            raise InputError("give the scatter once, as cov or as deviation")
        elif "characteristic" in given and (self.mean or not self.cov or self.cov >= 0.6):
            raise InputError("characteristic takes the place of mean, and needs a cov below 0.6")
        return self


class Fragility(Section):
    """The probability of failure again, with one key held at each of several values."""

    key: str
    """Such as "blast.standoff". If it is one of the variables, it is not random on this curve."""
    values: Annotated[str, BeforeValidator(_as_text, json_schema_input_type=str | list[str | float])]
    """A range or a list, as in a sweep: "20:60:10 m"."""
    samples: Annotated[int, Field(ge=2, le=MOST_SAMPLES)] | None = None
    """For each value. By default as many as the main study has."""


class ReliabilitySection(Section):
    """A study for `blast2fe reliability`. A sample fails where its result exceeds the limit."""

    variables: Annotated[list[Variable], Field(min_length=1, max_length=100)]
    """The random inputs."""
    result: str = "utilisation"
    """The load effect: any numeric result that a sweep of this case gives."""
    limit: Amount | None = None
    """The resistance, with its unit. By default 1, for a utilisation."""
    using: Annotated[str, one_of(_uses)] | None = None
    """What gives the result. By default the quick response, or the loads where there is none."""
    method: Literal["monte-carlo", "latin-hypercube", "importance", "subset"] = "monte-carlo"
    """Importance sampling and subset simulation are for rare failures."""
    samples: Annotated[int, Field(ge=2, le=MOST_SAMPLES)] = 10_000
    """In all; for subset simulation, on each level."""
    seed: Annotated[int, Field(ge=0)] = 0
    """The same seed gives the same numbers on any number of cores."""
    confidence: Annotated[Number, Field(ge=0.5, lt=1)] = 0.95
    """Of the interval."""
    unresolved: Literal["unknown", "failed", "safe"] = "unknown"
    """Samples with no result. "unknown" counts them as failed, and widens the interval to allow either."""
    surface: str | None = None
    """The surface whose scatter of pressure is reported. By default the one with the highest peak."""
    fragility: Annotated[list[Fragility], Field(max_length=10)] = Field(default_factory=list)
    """Fragility curves."""

    @property
    def is_external(self) -> bool:
        """Whether the user runs the samples' decks."""
        return self.using in external_solvers()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.method in ("importance", "subset"):
            if self.is_external:
                raise InputError(
                    f"{self.method} sampling needs each result before it draws the next samples; with "
                    f'{self.using} use method = "monte-carlo" or "latin-hypercube"'
                )
            if min(self.samples, *(curve.samples or self.samples for curve in self.fragility), 500) < 500:
                raise InputError(f"{self.method} sampling needs 500 samples or more for a sound interval")
        if self.fragility and self.is_external:
            raise InputError(f"a fragility curve needs runs of its own; remove it, or {self.using}")
        return self
