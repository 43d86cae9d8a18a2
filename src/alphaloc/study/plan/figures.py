"""Which figures there are, and the cached results that each is drawn from."""

from dataclasses import asdict, dataclass, field

from alphaloc.claims.evidence import LIKELY
from alphaloc.methods import find_method
from alphaloc.study.config import Config, Figure
from alphaloc.study.plan import robustness, signals
from alphaloc.study.plan.exponents import selection_of
from alphaloc.study.settings import Settings

REFERENCE_METHOD = "dfa-1"
_WITHOUT_DATA = ("kernel", "transfer")


@dataclass(frozen=True)
class Sources:
    """The values for the path patterns of `draw_figure`. Most figures need one kind of result."""

    methods: list[str]
    batches: list[str] = field(default_factory=list)
    fitted_methods: list[str] = field(default_factory=list)
    selections: list[str] = field(default_factory=list)
    deltas: list[str] = field(default_factory=list)
    theory_selections: list[str] = field(default_factory=list)
    robustness_methods: list[str] = field(default_factory=list)
    histogram_selections: list[str] = field(default_factory=list)


def chosen(config: Config) -> dict[str, Figure]:
    """Every figure by its path, cut down to the configured methods and alpha0.

    A figure of which nothing remains is left out.
    """
    shown = {method for spec in config.figures.values() for method in spec.methods or []}
    comparisons = {
        f"methods/{method}": Figure(plot="comparison", methods=[method, REFERENCE_METHOD])
        for method in config.all_methods
        if method not in shown or method in config.extra_methods
    }
    result = {}
    for name, spec in (config.figures | comparisons).items():
        methods = spec.methods or config.all_methods
        if spec.plot.startswith("robustness"):
            methods = robustness.methods(config)
        elif spec.plot == "theory":
            methods = [name for name in methods if name in config.all_methods and find_method(name)]
        elif spec.plot != "comparison":
            methods = [name for name in methods if name in config.all_methods]
        low, high = spec.alpha0_range
        alphas = [
            a for a in spec.alpha0 or config.alpha0 if a in config.alpha0 and low <= a <= high
        ]
        if spec.plot in _WITHOUT_DATA or (methods and alphas):
            result[name] = spec.model_copy(update={"methods": methods, "alpha0": alphas})
    return result


def names(config: Config, *, of_robustness: bool) -> list[str]:
    figures = chosen(config).items()
    return [name for name, spec in figures if spec.plot.startswith("robustness") == of_robustness]


def report_place(figure: str) -> tuple[str, str]:
    """Its category and its label in the report's menu."""
    folder, _, name = figure.rpartition("/")
    return folder.capitalize() or "The paper's figures", name


def settings(config: Config, figure: str) -> Settings:
    spec = chosen(config)[figure]
    code = ["plots", "scripts/draw_figure.py"]
    if spec.plot in _WITHOUT_DATA:
        code.append("filters.py")
        size = "this figure needs no signals"
    elif spec.plot.startswith("robustness"):
        size = f"{config.robustness.realizations} realizations"
    else:
        size = f"N = {config.length:,}, {config.realizations} realizations"
    return spec.model_dump(include={"plot", "highest_alpha0", "realizations", "n", "orders"}) | {
        "likely": LIKELY,
        "note": f"Reduced run: {size}" if config.reduced else "",
        "sources": asdict(sources(config, spec)),
        "code": code,
    }


def sources(config: Config, spec: Figure) -> Sources:
    if spec.plot in _WITHOUT_DATA:
        return Sources([])
    methods, alphas = spec.methods or [], spec.alpha0 or []
    noise = [selection_of(config, alphas)]
    match spec.plot:
        case "fluctuations":
            return Sources(methods, batches=_first_batches(config, alphas))
        case "fitted":
            return Sources(methods, fitted_methods=methods)
        case "local_mean" | "local_spread" | "local_single":
            return Sources(methods, selections=noise)
        case "probability" | "narrow_probability":
            delta = config.delta if spec.plot == "probability" else config.narrow_delta
            return Sources(methods, histogram_selections=noise, deltas=[f"{delta:g}"])
        case "theory":
            return Sources(methods, selections=noise, theory_selections=noise)
        case "parity":
            halves = [selection_of(config, alphas, variant) for variant in ("even", "odd")]
            return Sources(methods, selections=noise + halves)
        case "comparison":
            typical = sorted({min(alphas, key=lambda a: abs(a - near)) for near in (0.2, 0.8)})
            return Sources(
                methods,
                batches=_first_batches(config, typical),
                fitted_methods=methods,
                selections=noise,
                histogram_selections=noise,
                deltas=[f"{config.delta:g}"],
            )
        case _:
            return Sources(methods, robustness_methods=methods)


def _first_batches(config: Config, alphas: list[float]) -> list[str]:
    return [signals.batches(config, "noise", [alpha])[0] for alpha in alphas]
