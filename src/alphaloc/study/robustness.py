"""Errors of the fitted exponents of the robustness study, and the ranking of the methods."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from alphaloc.arrays import Floats

_SITUATION = ("length", "fit_range", "condition")
Cached = dict[str, Any]


def error_statistics(alpha: Floats, alpha0: Floats) -> dict[str, Floats]:
    """Summaries over the last axis, the realizations; `pooled` also over alpha0, the one before.

    A standard error of an RMSE is that of the mean square, halved and divided by the RMSE.
    """
    errors = alpha - alpha0[:, None]
    mean_square = np.mean(errors**2, axis=-1)
    its_variance = np.var(errors**2, axis=-1, ddof=1) / errors.shape[-1]
    pooled = np.sqrt(mean_square.mean(axis=-1))
    return {
        "bias": errors.mean(axis=-1),
        "spread": errors.std(axis=-1, ddof=1),
        "rmse": np.sqrt(mean_square),
        "rmse_se": np.sqrt(its_variance / mean_square) / 2,
        "pooled_rmse": pooled,
        "pooled_rmse_se": np.sqrt(its_variance.sum(axis=-1)) / alpha0.size / (2 * pooled),
    }


def error_rows(files: list[Cached]) -> Iterator[dict[str, Any]]:
    for file in files:
        count = file["alpha"].shape[-1]
        for index in np.ndindex(file["bias"].shape):
            spread = file["spread"][index]
            yield {
                "method": file["settings"]["method"],
                **_axes(file, (*_SITUATION, "alpha0"), index),
                "bias": file["bias"][index],
                "bias_se": spread / np.sqrt(count),
                "spread": spread,
                "spread_se": spread / np.sqrt(2 * (count - 1)),
                "rmse": file["rmse"][index],
                "rmse_se": file["rmse_se"][index],
            }


def ranking_rows(files: list[Cached]) -> Iterator[dict[str, Any]]:
    """The methods of each situation, by their error over all alpha0."""
    for index in np.ndindex(files[0]["pooled_rmse"].shape):
        ranked = sorted(
            (file["pooled_rmse"][index], file["pooled_rmse_se"][index], file["settings"]["method"])
            for file in files
        )
        best, best_se, _ = ranked[0]
        for rank, (rmse, se, method) in enumerate(ranked, 1):
            yield {
                **_axes(files[0], _SITUATION, index),
                "rank": rank,
                "method": method,
                "rmse": rmse,
                "rmse_se": se,
                "ties_with_best": bool(rmse - best <= 2 * np.hypot(se, best_se)),
            }


def _axes(file: Cached, names: tuple[str, ...], index: tuple[int, ...]) -> dict[str, Any]:
    return {name: file[name][position] for name, position in zip(names, index, strict=True)}
