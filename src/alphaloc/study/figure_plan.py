"""Which figures there are, and the cached files that each is drawn from."""

from alphaloc.methods import find_method
from alphaloc.study.config import Figure
from alphaloc.study.plan import Code, Inputs, Plan

REFERENCE_METHOD = "dfa-1"
_WITHOUT_DATA = ("kernel", "transfer")


def figures(plan: Plan) -> dict[str, Figure]:
    """Every figure by its path, cut down to the configured methods and alpha0.

    A figure of which nothing remains is left out.
    """
    config = plan.config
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
            methods = plan.robustness_methods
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


def figure_inputs(plan: Plan, name: str, spec: Figure) -> Inputs:
    config = plan.config
    values = spec.model_dump(include={"plot", "realizations", "n", "orders"})
    code: Code = ["plots", plan.scripts / "draw_figure.py"]
    if spec.plot in _WITHOUT_DATA:
        code.append("filters.py")
    if spec.plot.startswith("robustness"):
        reduced = config.reduced and f"{config.robustness.realizations} realizations"
    elif spec.plot in _WITHOUT_DATA:
        reduced = config.reduced and "this figure needs no signals"
    else:
        reduced = config.reduced and f"N = {config.length:,}, {config.realizations} realizations"
    note = f"Reduced run: {reduced}" if reduced else ""
    return plan.job(f"figures/{name}", _data(plan, spec), code, note=note, **values)


def _data(plan: Plan, spec: Figure) -> list[str]:
    methods, alphas, results = spec.methods or [], spec.alpha0 or [], plan.results

    def first_batches(chosen: list[float]) -> list[str]:
        ensembles = [f"noise-{alpha:g}" for alpha in chosen]
        return [file for m in methods for file in plan.fluctuation_files(m, ensembles, at_most=1)]

    def histograms(delta: float) -> list[str]:
        tail = f"{plan.selection(alphas)}/delta-{delta:g}.h5"
        return [f"{results}/histograms/{method}/{tail}" for method in methods]

    def local(variant: str = "noise") -> list[str]:
        return [plan.local_file(method, alphas, variant) for method in methods]

    fitted = [f"{results}/fitted_exponents/{method}.h5" for method in methods]
    match spec.plot:
        case "fluctuations":
            return first_batches(alphas)
        case "fitted":
            return fitted
        case "local_mean" | "local_spread" | "local_single":
            return local()
        case "probability":
            return histograms(plan.config.delta)
        case "narrow_probability":
            return histograms(plan.config.narrow_delta)
        case "theory":
            return local() + [f"{results}/theory/{m}/{plan.selection(alphas)}.h5" for m in methods]
        case "parity":
            return local() + local("even") + local("odd")
        case "comparison":
            typical = sorted({min(alphas, key=lambda a: abs(a - near)) for near in (0.2, 0.8)})
            return first_batches(typical) + fitted + local() + histograms(plan.config.delta)
        case "kernel" | "transfer":
            return []
        case _:
            return [f"{results}/robustness/{method}.h5" for method in methods]
