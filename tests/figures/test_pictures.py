"""What matplotlib was given for each figure, against the table that the figure must have."""

import figure_tables
import numpy as np
import paper_study as paper
import pytest
import read_back
from figure_tables import OF_THE_PAPER, assert_same
from matplotlib.collections import LineCollection, QuadMesh
from matplotlib.lines import AxLine
from numpy.testing import assert_allclose
from read_back import assert_axes, curve_through, curves, key_of, lettered_panels, look, title

from alphaloc.plots.catalogue import PLOTS
from alphaloc.study.job import Job

pytestmark = pytest.mark.xdist_group("figures")

N = "$n$", "log"
ALPHA0 = r"$\alpha_0$", "linear"
ALPHA_LOC = r"$\alpha_\mathrm{loc}$", "linear"
FREQUENCY = "$f$ (cycles per sample)", "linear"


def names(*numbers):
    return [name for name in OF_THE_PAPER if int(name[3:5]) in numbers]


@pytest.fixture
def paper_figure(draw):
    """paper_figure(name) gives the figure, its panels, and the table from the equations."""

    def drawn(name):
        figure, table = draw(name)
        assert_same(table, expected := OF_THE_PAPER[name]())
        assert figure.get_suptitle().startswith("Reduced run")
        read_back.assert_all_is_on_the_page(figure)
        return figure, lettered_panels(figure), expected

    return drawn


def panels_of_methods(panels, table):
    """Each panel with its rows. It must be in its place, and be named after its method."""
    assert list(panels) == list(table.panel.unique())
    assert read_back.in_reading_order(panels.values())
    read_back.assert_outer_panels_are_labelled(panels.values())
    for letter, rows in table.groupby("panel"):
        (method,) = rows.method.unique()
        name = title(panels[letter]).removeprefix(f"({letter}) " if len(panels) > 1 else "")
        assert name.split(",")[0] == method.upper()
        yield panels[letter], rows


def assert_guide(panel, alpha0):
    (guide,) = [line for line in curves(panel) if len(line.get_xdata()) == 2]
    assert paper.slope(*guide.get_data()) == pytest.approx(alpha0)
    assert key_of(panel.figure)[r"slope $\alpha_0$"] == look(guide)
    read_back.assert_within_axes(panel, guide.get_xydata())
    return guide


def test_fluctuation_functions(paper_figure):
    figure, panels, table = paper_figure("fig01_fluctuation_functions")
    assert read_back.in_reading_order([panels[letter] for letter in "adbecf"])
    for (left, rows), right in zip(table.groupby("panel"), "def", strict=True):
        whole, enlarged, alpha0 = panels[left], panels[right], rows.alpha0.iloc[0]
        assert title(whole) == rf"({left}) $\alpha_0 = {alpha0}$, one signal"
        assert title(enlarged) == rf"({right}) $\alpha_0 = {alpha0}$, all 22 signals"
        assert_axes(whole, N, ("$F(n)$", "log"))
        assert_axes(enlarged, N, (r"$\langle F^2 \rangle^{1/2}$, relative", "log"))
        assert len(curves(whole)) == len(curves(enlarged)) == 5
        n, guide = assert_guide(whole, alpha0).get_data()
        assert 4 < n[0] < 2 * n[0] < n[1] < 256
        lowest = np.interp(n, paper.SCALES, rows.groupby("n").F.min())
        assert (lowest / 4 < guide).all() and (guide < lowest).all()  # just below the curves
        assert_allclose(assert_guide(enlarged, alpha0).get_xydata()[0], [8, 1])
        for method, curve in rows.groupby("method"):
            last = curve[curve.n >= 8]  # five octaves
            relative = last.F_rms / last.F_rms.iloc[0]
            assert look(curve_through(whole, curve.n, curve.F)) == key_of(figure)[method.upper()]
            assert look(curve_through(enlarged, last.n, relative)) == key_of(figure)[method.upper()]
    assert len(set(key_of(figure).values())) == 5


def assert_fitted(panel, table):
    assert_axes(panel, ALPHA0, (r"$\alpha$ fitted over $8 \leq n \leq 64$", "linear"))
    key = key_of(panel)
    assert len(curves(panel)) + 1 == len(set(key.values())) == table.method.nunique() + 1
    for method, curve in table.groupby("method"):
        assert look(curve_through(panel, curve.alpha0, curve.alpha)) == key[method.upper()]
    (diagonal,) = panel.findobj(AxLine)
    assert (diagonal.get_xy1(), diagonal.get_slope()) == ((0, 0), 1)
    assert look(diagonal) == key[r"$\alpha = \alpha_0$"]
    assert panel.get_xlim() == panel.get_ylim() and panel.get_xlim()[0] == 0


def test_fitted_exponents(paper_figure):
    _, panels, table = paper_figure("fig02_fitted_exponents")
    assert_fitted(panels["a"], table)


def assert_means(panel, rows, key):
    assert_axes(panel, N, ALPHA_LOC)
    guides = read_back.horizontal_lines(panel)
    assert list(guides) == list(rows.alpha0.unique())
    assert len(curves(panel)) == len(guides)
    has_bars = "std" in rows
    assert len(panel.containers) == len(guides) * has_bars
    for index, (alpha0, curve) in enumerate(rows.groupby("alpha0")):
        line = curve_through(panel, curve.n, curve.alpha_loc)
        assert look(line) == key[str(alpha0)]
        assert guides[alpha0].get_color() == line.get_color()
        if has_bars:
            marked = curve.iloc[line.get_markevery()]
            assert len(marked) == 5  # of 25
            bars = read_back.error_bars(panel.containers[index])
            assert_allclose(bars, marked[["n", "alpha_loc", "std"]].T)


@pytest.mark.parametrize("name", names(3, 8, 10, 11, 13))
def test_mean_local_exponents(paper_figure, name):
    figure, panels, table = paper_figure(name)
    key = key_of(figure)
    assert list(map(float, key)) == sorted(table.alpha0.unique(), reverse=True)
    assert len(set(key.values())) == len(key)
    assert figure.legends[0].get_title().get_text() == ALPHA0[0]
    for panel, rows in panels_of_methods(panels, table):
        assert_means(panel, rows, key)
        assert panel.get_ylim() == panels["a"].get_ylim()


@pytest.mark.parametrize("name", names(4, 5, 6))
def test_single_realizations(paper_figure, name):
    _, panels, table = paper_figure(name)
    (alpha0,) = table.alpha0.unique()
    for panel, rows in panels_of_methods(panels, table):
        assert title(panel).endswith(rf"$\alpha_0 = {alpha0}$")
        assert_axes(panel, N, ALPHA_LOC)
        assert list(read_back.horizontal_lines(panel)) == [alpha0]
        assert len(curves(panel)) == 20
        for _, curve in rows.groupby("realization"):
            curve_through(panel, curve.n, curve.alpha_loc)


def assert_map(panel, rows):
    assert_axes(panel, ALPHA0, N)
    (mesh,) = panel.findobj(QuadMesh)
    corners = np.asarray(mesh.get_coordinates())
    x, y = corners[0, :, 0], corners[:, 0, 1]
    assert (np.diff(x) > 0).all() and (np.diff(y) > 0).all()
    assert_allclose([panel.get_xlim(), panel.get_ylim()], [x[[0, -1]], y[[0, -1]]])
    # Each border lies midway between two values, and an outer one as far out as the next lies in.
    assert_allclose(np.sqrt(y[:-1] * y[1:]), paper.CENTRES)
    alphas = rows.alpha0.unique()
    assert_allclose(x[1:-1], (alphas[:-1] + alphas[1:]) / 2)
    assert_allclose([x[:2].mean(), x[-2:].mean()], alphas[[0, -1]])
    assert set(panel.get_xticks()) == set(alphas)

    column, row = np.searchsorted(x, rows.alpha0) - 1, np.searchsorted(y, rows.n) - 1
    assert mesh.get_array().size == len(rows)
    assert_allclose(mesh.get_array()[row, column], rows.p)
    assert mesh.get_clim() == (0, 1)
    assert (np.diff(mesh.to_rgba(np.linspace(0, 1, 11))[:, :3].sum(axis=1)) < 0).all()

    # A side belongs to the outline if just one of the cells that meet there has p > 0.7.
    outline = set()
    for i, j in zip(column[rows.p > 0.7], row[rows.p > 0.7], strict=True):
        outline ^= {(x[k], y[j], x[k], y[j + 1]) for k in (i, i + 1)}
        outline ^= {(x[i], y[k], x[i + 1], y[k]) for k in (j, j + 1)}
    lines = [each for each in panel.collections if isinstance(each, LineCollection)]
    assert outline and {tuple(s.ravel()) for each in lines for s in each.get_segments()} == outline
    return mesh


def assert_colour_bar(mesh, delta):
    bar = mesh.colorbar.ax
    label = rf"$p\,(|\alpha_\mathrm{{loc}} - \alpha_0| < {delta})$, outlined above 0.7"
    assert bar.get_ylabel() == label
    assert bar.get_ylim() == (0, 1)
    assert_allclose(bar.get_yticks(), np.arange(11) / 10)
    assert list(read_back.horizontal_lines(bar)) == [0.7]


@pytest.mark.parametrize("name", names(7, 9, 12, 14))
def test_probability_maps(paper_figure, name):
    _, panels, table = paper_figure(name)
    meshes = [assert_map(panel, rows) for panel, rows in panels_of_methods(panels, table)]
    assert_colour_bar(meshes[-1], paper.NARROW_DELTA if "narrow" in name else paper.DELTA)


def test_the_kernel(paper_figure):
    figure, panels, table = paper_figure("fig15_filter_kernel")
    (time, frequency), key = panels.values(), key_of(figure)
    assert read_back.in_reading_order([time, frequency])
    assert (title(time), title(frequency)) == ("(a) Time domain, $n = 4$", "(b) Frequency domain")
    assert_axes(time, ("$t$ (samples)", "linear"), ("$h(t)$", "linear"))
    assert_axes(frequency, FREQUENCY, ("$|H_{4}(f)|$", "linear"))
    assert frequency.get_xlim() == (0, 0.5)

    kernel = table[table.panel == "a"][["t", "h"]].to_numpy()
    read_back.assert_within_axes(time, kernel)
    step, samples = curves(time)
    assert_allclose([step.get_xydata(), samples.get_xydata()], [kernel, kernel])
    assert step.get_drawstyle() == "steps-post"  # so that it is 1/n on [0, n)
    assert (look(step), look(samples)) == (key["continuous"], key["sampled"])
    assert len(curves(frequency)) == 2 and key["printed"] != key["exact"]
    for form, curve in table.groupby("form"):
        assert look(curve_through(frequency, curve.f, curve.gain)) == key[form]


def test_the_transfer_functions(paper_figure):
    figure, panels, table = paper_figure("fig16_transfer_functions")
    panel, key = panels["a"], key_of(figure)
    (inset,) = panel.child_axes
    assert_axes(panel, FREQUENCY, ("$|H(f)|^2$", "linear"))
    for part in inset, panel.get_legend():
        assert read_back.lies_within(part.get_window_extent(), panel.get_window_extent())
    assert inset.get_yscale() == "log" and inset.get_ylim()[0] < 1e-3 < 1 < inset.get_ylim()[1]
    assert panel.get_xlim() == inset.get_xlim() == (0, 0.5)
    assert len(curves(panel)) == len(curves(inset)) == 6
    assert len({colour for colour, _, _ in key.values()}) == 4
    groups = table.groupby(["filter", "form"], sort=False)
    for ((name, form), curve), small in zip(groups, curves(inset), strict=True):
        colour, solid, _ = key[f"$|H_{{{name[2:]}}}|^2$"]
        stroke = colour, solid if form == "printed" else key["exact"][1]
        assert look(curve_through(panel, curve.f, curve.power))[:2] == look(small)[:2] == stroke
        assert_allclose(small.get_xydata(), curve[["f", "power"]], atol=1e-12)
    assert key["exact"][1] != solid


def test_even_and_odd_windows(draw):
    figure, table = draw("extra/cdma_even_windows")
    panels = lettered_panels(figure)
    kinds = {"all": paper.SCALES > 0, "even": paper.SCALES % 2 == 0, "odd": paper.SCALES % 2 == 1}
    for (letter, panel), (kind, kept) in zip(panels.items(), kinds.items(), strict=True):
        assert title(panel) == f"({letter}) CDMA, {kind} $n$"
        rows = table[table.panel == letter]
        assert list(rows.alpha0.unique()) == paper.ALPHA0[1:]
        for alpha0, curve in rows.groupby("alpha0"):
            values = paper.fluctuations("cdma", alpha0)[:, kept]
            n, alpha = paper.local_slopes(values, paper.SCALES[kept])
            assert_allclose(curve[["n", "alpha_loc"]].T, [n, alpha.mean(axis=0)])
        assert_means(panel, rows, key_of(figure))


def test_simulation_beside_theory(draw):
    figure, table = draw("extra/theory")
    assert table.method.nunique() == 12
    for panel, rows in panels_of_methods(lettered_panels(figure), table):
        assert_axes(panel, N, ALPHA_LOC)
        assert list(read_back.horizontal_lines(panel)) == [0.2, 0.5, 0.8, 1.3]
        for bars, (alpha0, curve) in zip(panel.containers, rows.groupby("alpha0"), strict=True):
            method = curve.method.iloc[0]
            assert_allclose(curve.alpha_loc, paper.local_exponents(method, alpha0).mean(axis=0))
            assert_allclose(
                curve[["pooled", "standard_error"]].T, paper.pooled_slopes(method, alpha0)
            )
            assert (abs(curve.pooled - curve.theory) < 6 * curve.standard_error).all()
            shown = curve[["n", "pooled", "standard_error"]][::2]
            assert_allclose(read_back.error_bars(bars), shown.T)
            theory = curve_through(panel, curve.n, curve.theory)
            assert look(theory) == key_of(figure)[r"theory: slope of $E[F^2]^{1/2}$"]


def test_the_scatter(draw):
    figure, table = draw("extra/scatter")
    panels, key = lettered_panels(figure), key_of(figure)
    assert read_back.in_reading_order(panels.values())
    bounds = {"dma": 0.02, "dfa-0": 0.01, "dfa-1": 0.01}
    for (method, bound), above, below in zip(bounds.items(), "abc", "def", strict=True):
        for letter in above, below:
            assert title(panels[letter]) == f"({letter}) {method.upper()}"
        std = {a: paper.standard_deviation(paper.local_exponents(method, a)) for a in paper.ALPHA0}

        panel, rows = panels[above], table[table.panel == above]
        assert_axes(panel, N, (f"standard deviation of {ALPHA_LOC[0]}", "log"))
        assert list(rows.alpha0.unique()) == [0.2, 0.5, 0.8]
        for alpha0, curve in rows.groupby("alpha0"):
            assert_allclose(curve["std"], std[alpha0])
            assert (curve["std"] / curve.theory).median() == pytest.approx(1, abs=0.3)
            points = curve_through(panel, curve.n[::4], curve["std"][::4])
            assert look(points) == key[rf"$\alpha_0 = {alpha0}$"]
            curve_through(panel, curve.n, curve.theory, points.get_color())
        assert_allclose(panel.collections[0].get_segments(), [[[4, bound], [5.12, bound]]])

        panel, rows = panels[below], table[table.panel == below]
        assert list(read_back.horizontal_lines(panel)) == [bound]
        assert (panel.get_xlabel(), panel.get_ylim()[0]) == (ALPHA0[0], 0)
        # A window of three octaves that starts at N/100 is centred 1.5 octaves higher.
        for place, last in {"start": 5.12 * 2**1.5, "centre": 5.12}.items():
            curve = rows[rows.place == place]
            assert_allclose(curve["std"], [s[last >= paper.CENTRES].max() for s in std.values()])
            points = curve_through(panel, curve.alpha0, curve["std"])
            assert look(points) == key[place]
            curve_through(panel, curve.alpha0, curve.theory, points.get_color())
        assert rows[rows.place == "end"]["std"].isna().all()  # no window ends that early


def test_a_further_method_beside_dfa(draw):
    figure, _ = draw("methods/wdma-6")
    panels, methods = lettered_panels(figure), ["wdma-6", "dfa-1"]
    assert read_back.in_reading_order(panels.values())
    assert_axes(panels["a"], N, ("$F(n)$", "log"))
    key = key_of(panels["a"])
    assert len(curves(panels["a"])) == len(set(key.values())) == 4
    for method in methods:
        for alpha0 in 0.2, 0.8:
            line = curve_through(panels["a"], paper.SCALES, paper.fluctuations(method, alpha0)[0])
            assert look(line) == key[rf"{method.upper()}, $\alpha_0 = {alpha0}$"]
    assert_fitted(panels["b"], figure_tables.fitted(methods))
    for method, spread, shares in zip(methods, "cd", "ef", strict=True):
        assert title(panels[spread])[4:] == title(panels[shares])[4:] == method.upper()
        assert_means(panels[spread], figure_tables.spreads({method: paper.ALPHA0}), key_of(figure))
        rows = figure_tables.probabilities([method], paper.DELTA, paper.ALPHA0)
        mesh = assert_map(panels[shares], rows)
    assert_colour_bar(mesh, paper.DELTA)


@pytest.mark.parametrize(
    ("plot", "file", "panels"),
    [("fitted", "fitted_exponents/dma.h5", 1), ("scatter", "scatter/dma/noise-0.2to1.3.h5", 2)],
)
def test_a_config_may_leave_a_figure_one_method(study, plot, file, panels):
    job, kind = Job(study.folder / "results", None, [], []), file.partition("/")[0]
    assert len(PLOTS[plot]({kind: [job.read(job.results / file)]}, {}).figure.axes) == panels
