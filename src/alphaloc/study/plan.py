"""Which files the study consists of, and the settings of the job behind each.

An *ensemble* is a family of signals (noise-0.5, integrated-0.2, robustness-256), a *batch* some of
its realizations (noise-0.5/0-49), and a *selection* the ensembles that one summary covers
(noise-0.1to1.5, noise-0.2+0.8; odd-1.3 and even-1.3 use only those scales).
"""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from alphaloc.disturbances import DISTURBANCES
from alphaloc.methods import find_method
from alphaloc.scales import log_scales, usable_scales
from alphaloc.study import settings
from alphaloc.study.config import Config

Inputs = dict[str, Any]
Code = list[str | Path]
_FITTED_IN_PAPER = ("dma", "wdma-1", "dfa-0", "dfa-1", "dfa-2")


class Plan:
    def __init__(self, config: Config, scripts: Path, *, writes_settings: bool = True) -> None:
        self.config = config
        self.results = Path(config.results_dir).as_posix()
        self.scripts = scripts
        # Off on a cluster's nodes, which must follow the settings that the run started with.
        self._writes_settings = writes_settings
        self._saved: set[str] = set()
        self.ensemble = cache(self._ensemble)

    def job(
        self, name: str, data: list[str], code: Iterable[str | Path], /, **values: Any
    ) -> Inputs:
        """The inputs of a job that reads all of `data` and depends on `code` and `values`."""
        listed = [file.removeprefix(f"{self.results}/") for file in data]
        return {"settings": self._settings(name, code, values | {"inputs": listed}), "data": data}

    def _settings(self, name: str, code: Iterable[str | Path], values: dict[str, Any]) -> str:
        path = f"{self.results}/settings/{name}.json"
        if self._writes_settings and path not in self._saved:
            settings.save(Path(path), values | {"code": settings.fingerprint(code)})
            self._saved.add(path)
        return path

    def _ensemble(self, name: str) -> dict[str, Any]:
        """What fixes the ensemble's signals."""
        kind, _, value = name.partition("-")
        code: Code = [*settings.SIGNAL_CODE, self.scripts / "generate_signals.py"]
        if kind == "robustness":
            code.append("disturbances.py")
            alpha0, length = self.config.robustness.alpha0, int(value)
            conditions = self.conditions
        else:
            alpha0, length = [float(value)], self.config.length
            conditions = ["integrated" if kind == "integrated" else "clean"]
        return {
            "seed": self.config.seed,
            "length": length,
            "alpha0": alpha0,
            "conditions": conditions,
            "periodic": kind != "robustness",
            "code": settings.fingerprint(code),
        }

    @property
    def conditions(self) -> list[str]:
        return ["clean"] + [
            f"{name} {strength:g}"
            for name in DISTURBANCES
            for strength in sorted(set(getattr(self.config.robustness, name, [])))
        ]

    def batches(self, ensemble: str, at_most: int | None = None) -> list[str]:
        """The batches of an ensemble, or those that hold its first `at_most` realizations."""
        kind, _, value = ensemble.partition("-")
        sizes = self.config.robustness if kind == "robustness" else self.config
        steep = kind == "noise" and float(value) not in self.config.alpha0
        count = self.config.steep_realizations if steep else sizes.realizations
        return [
            f"{ensemble}/{first}-{min(first + sizes.batch_size, count) - 1}"
            for first in range(0, min(count, at_most or count), sizes.batch_size)
        ]

    def size(self, ensemble: str, batch: str) -> tuple[int, int]:
        """The number of signals in a batch such as 0-49, and their length."""
        first, last = map(int, batch.split("-"))
        spec = self.ensemble(ensemble)
        return (last - first + 1) * len(spec["alpha0"]) * len(spec["conditions"]), spec["length"]

    def scales(self, method: str, ensemble: str) -> list[int]:
        config, length = self.config, self.ensemble(ensemble)["length"]
        if ensemble.startswith("robustness"):
            fits = config.robustness.fit_ranges
            grid = log_scales(
                min(fit.smallest for fit in fits),
                int(length * max(fit.fraction for fit in fits)),
                config.robustness.scales_per_octave,
            )
        else:
            grid = log_scales(config.smallest_scale, config.largest_scale, config.scales_per_octave)
        return usable_scales(grid, find_method(method), length).tolist()

    def selection(self, alphas: list[float], variant: str = "noise") -> str:
        between = [alpha for alpha in self.config.alpha0 if alphas[0] <= alpha <= alphas[-1]]
        if len(alphas) > 1 and alphas == between and variant != "integrated":
            return f"{variant}-{alphas[0]:g}to{alphas[-1]:g}"
        return f"{variant}-" + "+".join(f"{alpha:g}" for alpha in alphas)

    def _selected(self, selection: str) -> tuple[str, list[float]]:
        variant, _, listed = selection.partition("-")
        if "to" not in listed:
            return variant, [float(alpha) for alpha in listed.split("+")]
        low, high = map(float, listed.split("to"))
        return variant, [alpha for alpha in self.config.alpha0 if low <= alpha <= high]

    def fluctuation_files(
        self, method: str, ensembles: Iterable[str], at_most: int | None = None
    ) -> list[str]:
        return [
            f"{self.results}/fluctuations/{method}/{batch}.h5"
            for ensemble in ensembles
            for batch in self.batches(ensemble, at_most)
        ]

    def local_file(self, method: str, alphas: list[float], variant: str = "noise") -> str:
        return f"{self.results}/local_exponents/{method}/{self.selection(alphas, variant)}.h5"

    def signals_inputs(self, ensemble: str) -> Inputs:
        values = {"ensemble": self.ensemble(ensemble)}
        return {"settings": self._settings(f"signals/{ensemble}", [], values)}

    def method_inputs(
        self, method: str, ensemble: str, batch: str, added_code: Iterable[Path] = ()
    ) -> Inputs:
        """For a built-in method, or an added one with the files of its code."""
        builtin = find_method(method)
        script = self.scripts / "compute_fluctuations.py"
        code: Code = [*settings.method_code(builtin), script] if builtin else [*added_code]
        stage = "fluctuations" if builtin else "added"
        inputs = {"settings": self._method_settings(stage, method, ensemble, code)}
        if self.config.keep_signals:
            inputs["signals"] = f"{self.results}/signals/{ensemble}/{batch}.h5"
        elif not builtin:
            # A copy of its own: remaking a shared temporary file would rerun all that ever read it.
            inputs["signals"] = f"{self.results}/signals/for-{method}/{ensemble}/{batch}.h5"
        return inputs

    def acceptance_inputs(self, method: str, ensemble: str, batch: str) -> Inputs:
        code = [self.scripts / "accept_fluctuations.py"]
        return {
            "settings": self._method_settings("fluctuations", method, ensemble, code),
            "data": f"{self.results}/added/{method}/{ensemble}/{batch}.h5",
        }

    def _method_settings(
        self, stage: str, method: str, ensemble: str, code: Iterable[str | Path]
    ) -> str:
        path = f"{self.results}/settings/{stage}/{method}/{ensemble}.json"
        if path in self._saved:
            return path
        values = {
            "method": method,
            "ensemble": self.ensemble(ensemble),
            "scales": self.scales(method, ensemble),
        }
        return self._settings(f"{stage}/{method}/{ensemble}", code, values)

    @property
    def window(self) -> dict[str, Any]:
        """The arguments of `local_exponents`."""
        return {
            "window": self.config.window_octaves,
            "step": self.config.step_octaves,
            "per_octave": self.config.scales_per_octave,
        }

    def local_inputs(self, method: str, selection: str) -> Inputs:
        variant, alphas = self._selected(selection)
        kind = "integrated" if variant == "integrated" else "noise"
        return self.job(
            f"local_exponents/{method}/{selection}",
            self.fluctuation_files(method, [f"{kind}-{alpha:g}" for alpha in alphas]),
            [*settings.SCALING_CODE, self.scripts / "derive_local_exponents.py"],
            method=method,
            variant=variant,
            window=self.window,
        )

    def histogram_inputs(self, method: str, selection: str, delta: str) -> Inputs:
        return self.job(
            f"histograms/{method}/{selection}/delta-{delta}",
            [f"{self.results}/local_exponents/{method}/{selection}.h5"],
            [*settings.SCALING_CODE, self.scripts / "derive_histograms.py"],
            method=method,
            delta=float(delta),
        )

    def fitted_inputs(self, method: str) -> Inputs:
        alphas = sorted({*self.config.alpha0, *self.config.steep_alpha0})
        return self.job(
            f"fitted_exponents/{method}",
            self.fluctuation_files(method, [f"noise-{alpha:g}" for alpha in alphas]),
            [*settings.SCALING_CODE, self.scripts / "fit_exponents.py"],
            method=method,
            fit_range=self.config.fit_range,
        )

    def theory_inputs(self, method: str, selection: str) -> Inputs:
        alphas = self._selected(selection)[1]
        return self.job(
            f"theory/{method}/{selection}",
            [],
            [*settings.SCALING_CODE, "theory", self.scripts / "derive_theory.py"],
            method=method,
            alpha0=alphas,
            length=self.config.length,
            scales=self.scales(method, f"noise-{alphas[0]:g}"),
            window=self.window,
        )

    def claims_inputs(self) -> Inputs:
        config = self.config
        methods = [method for method in config.methods if find_method(method)]
        data = [self.local_file(method, config.alpha0) for method in methods]
        data += [
            f"{self.results}/fitted_exponents/{m}.h5" for m in methods if m in _FITTED_IN_PAPER
        ]
        if "dfa-1" in methods and config.integrated_alpha0:
            data.append(self.local_file("dfa-1", config.integrated_alpha0, "integrated"))
        code: Code = ["claims", "filters.py", self.scripts / "check_claims.py"]
        return self.job("claims", data, code, length=config.length, full_size=not config.reduced)

    @property
    def robustness_methods(self) -> list[str]:
        return list(dict.fromkeys(self.config.all_methods + self.config.robustness.more_methods))

    def robustness_inputs(self, method: str) -> Inputs:
        study = self.config.robustness
        return self.job(
            f"robustness/{method}",
            self.fluctuation_files(method, [f"robustness-{n}" for n in sorted(set(study.lengths))]),
            [*settings.SCALING_CODE, "study/robustness.py", self.scripts / "fit_robustness.py"],
            method=method,
            fit_ranges=[(fit.smallest, fit.fraction) for fit in study.fit_ranges],
        )

    def ranking_inputs(self) -> Inputs:
        data = [f"{self.results}/robustness/{method}.h5" for method in self.robustness_methods]
        return self.job("ranking", data, ["study/robustness.py", self.scripts / "rank_methods.py"])
