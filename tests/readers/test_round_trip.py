"""Random series, saved in random layouts, come back with their values and times."""

import gzip

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.usefixtures("any_block_size")

DIALECTS = [(",", "."), (";", ","), (";", "."), ("\t", "."), ("\t", ","), ("|", "."), ("  ", ".")]
CLOCKS = {  # the name of the column, and its spellings
    "D": ("Date", ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%y", "%Y%m%d", "%d-%b-%Y"]),
    "MS": ("Month", ["%Y-%m", "%Y%m", "%Y-%m-%d", "%b-%Y"]),
    "10min": ("timestamp", ["%Y-%m-%dT%H:%M:%S", "%Y-%m-%dT%H:%MZ", "%Y%m%d%H%M"]),
}
TITLES = [[], ["Station record"], ["# made in 2011", "# by hand"], ["Site: North hill", ""]]
FOOTERS = [[], [""], ["", "Source: the archive"], ["# end"]]


@pytest.mark.parametrize("seed", range(150))
def test_round_trip(read, seed):
    random = np.random.default_rng(seed)

    def pick(choices):
        return list(choices)[random.integers(len(choices))]

    size, (separator, decimal) = pick([60, 200, 1300]), pick(DIALECTS)
    sites = pick([["a"], ["a"], ["north", "south", "east"]])
    values = random.normal(pick([0, 20]), pick([0.5, 4]), (len(sites), size)).round(pick([1, 2, 4]))
    if step := pick([*CLOCKS, None]):
        times = pd.date_range(f"{pick([1950, 2003])}-01-01", periods=size, freq=step)
        name, cells = CLOCKS[step][0], times.strftime(pick(CLOCKS[step][1]))
    else:
        times = np.arange(size) / pick([4, 100, 250])
        name, cells = "time_s", [f"{time:.3f}".replace(".", decimal) for time in times]

    gap = pick(["NA", "NaN", "-999", "***", *[""] * (separator != "  ")])
    fates = random.choice(["kept", "gap", "absent"], values.shape, p=[0.94, 0.03, 0.03])
    fates[:, [0, -1]] = "kept"
    rows = [
        {name: cells[at], "site": site, "level": gap if fates[i, at] == "gap" else repr(float(x))}
        for i, site in enumerate(sites)
        for at, x in enumerate(values[i])
        if fates[i, at] != "absent"
    ]
    rows = pick([rows, rows[::-1], [rows[at] for at in random.permutation(len(rows))]])
    names, quote = random.permutation(list(rows[0])).tolist(), pick(["", "", '"'])
    table = [{each: each for each in names}]
    table += [row | {"level": row["level"].replace(".", decimal)} for row in rows]
    lines = [separator.join(f"{quote}{row[each]}{quote}" for each in names) for row in table]
    text = pick(["\n", "\r\n"]).join([*pick(TITLES), *lines, *pick(FOOTERS)])
    content = pick([bytes, gzip.compress])(text.encode(pick(["utf-8", "utf-8-sig", "utf-16"])))

    found = {each.column: each for each in read(content, by="site" if sites[1:] else None)}
    assert len(found) == len(sites)
    for site, expected in zip(sites, np.where(fates == "kept", values, np.nan), strict=True):
        series = found[f"level (site={site})" if sites[1:] else "level"]
        assert_array_equal(series.values, expected)
        (assert_array_equal if step else assert_allclose)(series.times, times)
