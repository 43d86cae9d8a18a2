"""The keys of config.yaml, and the values that each may have."""

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PrivateAttr,
    StringConstraints,
    TypeAdapter,
    ValidationInfo,
    create_model,
)

from alphaloc.analysis import options
from alphaloc.methods import parse_method
from alphaloc.scaling import WindowEnds
from alphaloc.study.config.names import POWER_LAW, Catalogue

PAPER_SIZE = {"length": 2**20, "realizations": 50, "scales_per_octave": 64}
ROBUSTNESS = "robustness"  # the name under which that study is an experiment
_USUAL_PLOTS = ("rmse", "bias", "spread")  # which every experiment gets


def _distinct(values: list[Any]) -> list[Any]:
    return list(dict.fromkeys(values))


def _ascending(values: list[Any]) -> list[Any]:
    return sorted(set(values))


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("a number is needed")
    return value


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [] if value is None else [value]


def _named_by(expand: Callable[[Catalogue, list[Any]], list[str]]) -> BeforeValidator:
    """Turns a list of entries into names, and enters them in the catalogue of this config."""

    def names(entries: Any, info: ValidationInfo) -> list[str]:
        return _distinct(expand(info.context or Catalogue(), _listed(entries)))

    return BeforeValidator(names)


def _plot_names(catalogue: Catalogue, entries: list[Any]) -> list[str]:
    return catalogue.plot_names([*_USUAL_PLOTS, *entries])


def _generator(entry: Any, info: ValidationInfo) -> str:
    names = info.context.signal_names([entry])  # type: ignore[union-attr]
    if len(names) > 1 or names[0] in info.context.signal_files:  # type: ignore[union-attr]
        raise ValueError("The paper's figures need one generator, with one value a parameter")
    return names[0]


Count = Annotated[int, BeforeValidator(_not_a_flag), Field(ge=1)]
Positive = Annotated[float, BeforeValidator(_not_a_flag), Field(gt=0, allow_inf_nan=False)]
# File names carry alpha0 with four decimals.
Alpha = Annotated[float, Field(ge=0.001, le=10), AfterValidator(lambda alpha: round(alpha, 4))]
Alphas = Annotated[list[Alpha], AfterValidator(_ascending)]
MethodName = Annotated[str, StringConstraints(to_lower=True, strip_whitespace=True)]
MethodNames = Annotated[list[str], _named_by(Catalogue.method_names)]
SomeMethodNames = Annotated[MethodNames, Field(min_length=1)]
Key = Annotated[str, StringConstraints(pattern=r"^[\w-]+$")]
Folder = Annotated[str, StringConstraints(pattern=r"^[^{}<]+$")]


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, ser_json_inf_nan="strings"
    )


class Figure(Section):
    plot: Literal[
        "fluctuations",
        "fitted",
        "local_mean",
        "local_spread",
        "local_single",
        "probability",
        "narrow_probability",
        "kernel",
        "transfer",
        "theory",
        "scatter",
        "parity",
        "comparison",
        "exponent_comparison",
        "robustness_clean",
        "robustness_disturbed",
        "robustness_scales",
    ]
    methods: Annotated[list[str], _named_by(Catalogue.names_in_figure)] | None = None
    alpha0: Alphas | None = None
    alpha0_range: tuple[float, float] = (0, math.inf)
    highest_alpha0: dict[MethodName, Alpha] = {}
    realizations: Count | None = None
    n: Count = 4
    orders: list[Count] = []


class FitRange(Section):
    smallest: Count
    fraction: Annotated[float, Field(gt=0, le=0.5)]


class Disturbances(Section):
    """The strengths of each."""

    linear: list[Positive] = []
    quadratic: list[Positive] = []
    periodic: list[Positive] = []
    spikes: list[Positive] = []
    noise: list[Positive] = []
    cut: list[Annotated[float, Field(gt=0, le=0.5)]] = []


class Experiment(Section):
    methods: SomeMethodNames
    signals: Annotated[list[str], _named_by(Catalogue.signal_names), Field(min_length=1)] = [
        POWER_LAW
    ]
    lengths: Annotated[
        list[Annotated[int, Field(ge=16)]],
        BeforeValidator(_listed),
        Field(min_length=1),
        AfterValidator(_ascending),
    ]
    alpha0: Annotated[Alphas, BeforeValidator(_listed)] = []
    disturbances: Disturbances = Disturbances()
    realizations: Annotated[int, Field(ge=2)] = 100
    batch_size: Count = 100
    scales_per_octave: Count = 4
    fit_ranges: Annotated[list[FitRange], Field(min_length=1)] = [
        FitRange(smallest=8, fraction=0.125)
    ]
    plots: Annotated[list[str], _named_by(_plot_names), Field(validate_default=True)] = []


class Robustness(Disturbances):
    more_methods: MethodNames
    lengths: Annotated[list[Annotated[int, Field(ge=64)]], Field(min_length=1)]
    alpha0: Annotated[Alphas, Field(min_length=1)]
    realizations: Annotated[int, Field(ge=2)]
    batch_size: Count
    scales_per_octave: Count
    fit_ranges: Annotated[list[FitRange], Field(min_length=1)]


def _pair(value: Any) -> Any:
    return value.split(":") if isinstance(value, str) else value


Texts = Annotated[list[str], BeforeValidator(_listed)]
BuiltInMethods = Annotated[
    list[Annotated[str, AfterValidator(lambda name: parse_method(name).name)]],
    BeforeValidator(_listed),
    AfterValidator(_distinct),
]
ScaleRange = Annotated[tuple[Positive, Positive], BeforeValidator(_pair)]
Model = Literal["unknown", "power-law", "fgn"]
# Those that validation_signals.py makes.
VALIDATION_NOISES = (
    *("power-law", "fgn", "arfima", "noisy", "noisier"),
    *("ar+0.3", "ar-0.3", "ar+0.5", "ar+0.7", "ar-0.6", "ma+0.5", "ma-0.4"),
    *("student", "heavy-tailed", "skewed", "volatile", "slowly-volatile"),
)
# Those that memory_signals.py makes.
MEMORY_CASES = (
    *("ar-0.3", "ar-0.6", "ar-0.8", "ar-0.9", "two-ars"),
    *("ar-0.3-and-white", "ar-0.6-and-white", "ar-0.8-and-white", "ar-0.9-and-white"),
    *("white", "fgn-0.7", "fgn", "fbm", "power-law", "arfima", "student", "volatile"),
    *("cycle", "level-shifts", "noise-floor-1", "noise-floor-2", "near-random-walk"),
)


def _validation_signals(catalogue: Catalogue, entries: list[Any]) -> list[str]:
    """The validation's own noises come first, and then any generator."""
    names: list[str] = []
    for entry in entries:
        names += [entry] if entry in VALIDATION_NOISES else catalogue.signal_names([entry])
    if set(names) & set(catalogue.signal_files):
        raise ValueError("The validation needs generators. Try files in an experiment")
    return names


def _section(name: str, table: Iterable[options.Option], **more: Any) -> Any:
    fields: dict[str, Any] = {
        option.key: (Annotated[Any, AfterValidator(option.value)], option.default)
        for option in table
    }
    return create_model(name, __base__=Section, **fields | more)


Reading = _section("Reading", options.READING)
RecordingOptions = _section(
    "RecordingOptions",
    options.ANALYSIS,
    methods=(MethodNames, options.METHOD.default),
    reading=(Reading, Reading()),
)
MultifractalOptions = _section(
    "MultifractalOptions",
    options.OWN_TO_MULTIFRACTAL,
    methods=(BuiltInMethods, options.METHOD.default),
)
ComparisonOptions = _section("ComparisonOptions", options.GROUPING)


def _files_or_groups(value: Any) -> Any:
    """Either is checked by itself, so that an error names only the form that was meant."""
    if not isinstance(value, dict):
        return _FILES.validate_python(value)
    if len(value) < 2:
        raise ValueError("Give two or more groups, or a plain list of files")
    return {str(name): _FILES.validate_python(files) for name, files in value.items()}


_FILES = TypeAdapter(Texts, config=ConfigDict(coerce_numbers_to_str=True))


class Cascades(Section):
    share: Annotated[float, Field(gt=0.5, lt=1)]
    levels: Annotated[
        list[Annotated[int, Field(ge=8, le=24)]], Field(min_length=1), AfterValidator(_ascending)
    ]
    realizations: Annotated[int, Field(ge=2)]
    q: Annotated[list[Annotated[float, Field(ge=-50, le=50)]], Field(min_length=1)]
    methods: Annotated[BuiltInMethods, Field(min_length=1)]


class ValidationCase(Section):
    signal: Annotated[list[str], _named_by(_validation_signals)] = [POWER_LAW]
    model: Model = "power-law"
    methods: SomeMethodNames = ["dfa-1"]
    fit_range: ScaleRange | None = None
    lengths: list[Annotated[int, Field(ge=64)]]
    alpha0: Annotated[Alphas, Field(min_length=1)]
    trials: Annotated[int, Field(ge=2)]
    peers: bool = False


class AccuracyCase(Section):
    models: dict[Literal["fgn", "power-law"], Alphas]  # with the exponents of each
    methods: Annotated[BuiltInMethods, Field(min_length=1)]
    fit_ranges: list[ScaleRange] = []
    lengths: list[Annotated[int, Field(ge=64)]]
    trials: Annotated[int, Field(ge=2)]


class MemoryValidation(Section):
    cases: list[Literal[MEMORY_CASES]] = list(MEMORY_CASES)  # type: ignore[valid-type]
    lengths: list[Annotated[int, Field(ge=128)]]
    trials: Annotated[int, Field(ge=2)]


class Config(Section):
    results_dir: Folder
    figures_dir: Folder
    methods_dir: Folder
    signals_dir: Folder
    plots_dir: Folder
    user_rules_dir: Folder
    user: dict[str, Any] | None
    banner: bool
    signal: Annotated[str, BeforeValidator(_generator)]
    keep_signals: bool
    seed: Annotated[int, Field(ge=0)]
    length: Count
    realizations: Annotated[int, Field(ge=2)]
    batch_size: Count
    alpha0: Annotated[Alphas, Field(min_length=1)]
    steep_alpha0: Alphas
    steep_realizations: Annotated[int, Field(ge=2)]
    integrated_alpha0: Alphas
    methods: SomeMethodNames
    extra_methods: MethodNames
    smallest_scale: Count
    largest_scale_fraction: Annotated[float, Field(gt=0, le=1)]
    scales_per_octave: Count
    fit_range: tuple[Positive, Positive]
    window_octaves: Positive
    step_octaves: Positive
    window_ends: WindowEnds
    delta: Positive
    narrow_delta: Positive
    figures: dict[Annotated[str, StringConstraints(pattern=r"^[\w-]+(/[\w-]+)?$")], Figure]
    robustness: Robustness
    experiments: dict[Key, Experiment]
    recordings: Annotated[list[str] | dict[str, list[str]], BeforeValidator(_files_or_groups)]
    recording_options: RecordingOptions  # type: ignore[valid-type]
    multifractal_options: MultifractalOptions  # type: ignore[valid-type]
    comparison_options: ComparisonOptions  # type: ignore[valid-type]
    cascades: Cascades
    validation: dict[Key, ValidationCase]
    accuracy_validation: dict[Key, AccuracyCase]
    memory_validation: MemoryValidation
    _catalogue: Catalogue = PrivateAttr()

    def model_post_init(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue

    @property
    def catalogue(self) -> Catalogue:
        """What the names of its methods, signals and plots stand for."""
        return self._catalogue

    def experiment(self, name: str) -> Experiment:
        return self._robustness if name == ROBUSTNESS else self.experiments[name]

    @cached_property
    def _robustness(self) -> Experiment:
        """Its keys are older than those of experiments, and laid out a little otherwise."""
        study = self.robustness
        return Experiment.model_construct(
            methods=_distinct(self.all_methods + study.more_methods),
            lengths=_ascending(study.lengths),
            alpha0=study.alpha0,
            disturbances=study,
            realizations=study.realizations,
            batch_size=study.batch_size,
            scales_per_octave=study.scales_per_octave,
            fit_ranges=study.fit_ranges,
        )

    def with_fluctuation(self, methods: Iterable[str]) -> list[str]:
        """Those of the methods that give F(n), and not only an exponent."""
        added = self.catalogue.methods
        return [
            name for name in methods if name not in added or not added[name].gives_only_exponent
        ]

    @property
    def all_methods(self) -> list[str]:
        return _distinct(self.methods + self.extra_methods)

    @property
    def largest_scale(self) -> int:
        return int(self.length * self.largest_scale_fraction)

    @property
    def reduced(self) -> bool:
        return any(getattr(self, key) < value for key, value in PAPER_SIZE.items())
