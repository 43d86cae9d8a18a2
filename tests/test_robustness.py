import numpy as np
from numpy.testing import assert_allclose

from alphaloc.study.robustness import error_statistics, ranking_rows


def test_standard_errors_match_the_scatter_of_repeated_studies():
    alpha0 = np.array([0.3, 0.7])
    alpha = alpha0[:, None] + np.random.default_rng(1).normal(0.03, 0.04, (2000, 2, 100))
    stats = error_statistics(alpha, alpha0)
    means = [stats[name].mean() for name in ("bias", "spread", "rmse", "pooled_rmse")]
    assert_allclose(means, [0.03, 0.04, 0.05, 0.05], rtol=0.01)
    for name in ("rmse", "pooled_rmse"):
        assert_allclose(stats[f"{name}_se"].mean(), stats[name].std(), rtol=0.06)


def test_ranking():
    files = [
        {"settings": {"method": name}, "length": [256], "fit_range": ["r"], "condition": ["clean"]}
        | {"pooled_rmse": np.full((1, 1, 1), rmse), "pooled_rmse_se": np.full((1, 1, 1), 0.01)}
        for name, rmse in {"a": 0.3, "b": 0.1, "c": 0.11}.items()
    ]
    ranked = [(row["rank"], row["method"], row["ties_with_best"]) for row in ranking_rows(files)]
    assert ranked == [(1, "b", True), (2, "c", True), (3, "a", False)]
