"""What a reader would take from a matplotlib figure, with no code of alphaloc."""

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.legend import Legend
from numpy.testing import assert_allclose


def lettered_panels(figure):
    """By the letter in the title. A single panel needs none."""
    panels = [axes for axes in figure.axes if axes.get_label() != "<colorbar>"]
    if len(panels) == 1:
        return {"a": panels[0]}
    by_letter = {title(panel)[1]: panel for panel in panels}
    assert len(by_letter) == len(panels)
    return dict(sorted(by_letter.items()))


def title(panel):
    return panel.get_title("left")


def in_reading_order(panels):
    """From left to right, and then down."""
    corners = [(-round(each.get_position().y1, 3), each.get_position().x0) for each in panels]
    return corners == sorted(corners)


def is_drawn(line):
    has_stroke = line.get_linestyle() != "None" and line.get_linewidth() > 0
    has_marks = line.get_marker() not in ("None", "", None) and line.get_markersize() > 0
    is_coloured = to_rgba(line.get_color(), line.get_alpha())[3] and line.get_color() != "white"
    return line.get_visible() and is_coloured and (has_stroke or has_marks)


def curves(panel):
    """The lines of data, without the caps of error bars."""
    caps = [cap for bars in panel.containers for cap in bars.lines[1]]
    return [
        line
        for line in panel.get_lines()
        if line.get_transform() is panel.transData and len(line.get_xdata()) and line not in caps
    ]


def curve_through(panel, x, y, colour=None):
    """The one visible line with just these points, all of which lie within the axes."""
    points = np.column_stack([x, y])
    (line,) = [
        line
        for line in curves(panel)
        if line.get_xydata().shape == points.shape
        and np.allclose(line.get_xydata(), points, rtol=1e-9, atol=1e-10, equal_nan=True)
        and colour in (None, line.get_color())
    ]
    assert is_drawn(line)
    assert_within_axes(panel, points)
    return line


def assert_within_axes(panel, points):
    shares = shares_of_axes(panel, np.asarray(points)[~np.isnan(points).any(axis=1)])
    assert ((shares > -1e-9) & (shares < 1 + 1e-9)).all()


def shares_of_axes(panel, points):
    return (panel.transData - panel.transAxes).transform(points)


def horizontal_lines(panel):
    """Those across the whole panel, by their height."""
    across = panel.get_yaxis_transform("grid")
    lines = [line for line in panel.get_lines() if line.get_transform() is across]
    drawn = [line for line in lines if line.get_linestyle() != "None"]
    assert all(list(line.get_xdata()) == [0, 1] and is_drawn(line) for line in drawn)
    return {line.get_ydata()[0]: line for line in drawn}


def look(line):
    marks = line.get_marker(), line.get_markerfacecolor()
    return to_rgba(line.get_color()), line.get_linestyle(), marks


def key_of(figure):
    """Each text in the figure's legends, and the look that stands beside it."""
    return {
        text.get_text(): look(handle)
        for legend in figure.findobj(Legend)
        for text, handle in zip(legend.get_texts(), legend.legend_handles, strict=True)
        if hasattr(handle, "get_marker")
    }


def assert_axes(panel, x, y):
    """`x` and `y` are each a label and a scale. Both axes must rise, and their data fill them."""
    for axis, name, (label, scale) in (panel.xaxis, "x", x), (panel.yaxis, "y", y):
        low, high = axis.get_view_interval()
        assert low < high
        assert axis.get_scale() == scale
        sharing = getattr(panel, f"get_shared_{name}_axes")().get_siblings(panel)
        assert {getattr(each, f"get_{name}label")() for each in sharing} - {""} == {label}
        ends = [end for each in sharing for end in getattr(each.dataLim, f"interval{name}")]
        ends = axis.get_transform().transform([low, high, max(min(ends), low), max(ends)])
        assert ends[3] - ends[2] > 0.6 * (ends[1] - ends[0])
        assert_ticks_tell_their_values(axis)


def assert_ticks_tell_their_values(axis):
    low, high = axis.get_view_interval()
    places = axis.get_majorticklocs()
    texts = axis.get_major_formatter().format_ticks(places)
    shown = {place: text for place, text in zip(places, texts, strict=True) if low <= place <= high}
    assert len(shown) >= 2
    assert_allclose(list(map(number_in, shown.values())), list(shown), atol=1e-12)


def number_in(text):
    plain = text.removeprefix(r"$\mathdefault{").removesuffix("}$").replace(",", "")
    if plain.startswith("10^"):
        return 10.0 ** int(plain[3:].strip("{}"))
    return float(plain.replace("\N{MINUS SIGN}", "-"))


def assert_outer_panels_are_labelled(panels):
    """Each column has its x label at the foot, and each row its y label at the left."""
    boxes = {panel: panel.get_position() for panel in panels}
    for panel, box in boxes.items():
        column = [other for other in boxes.values() if abs(other.x0 - box.x0) < 0.01]
        row = [other for other in boxes.values() if abs(other.y0 - box.y0) < 0.01]
        if box.y0 == min(other.y0 for other in column):
            assert panel.get_xlabel() and panel.xaxis.get_major_ticks()[0].label1.get_visible()
        if box.x0 == min(other.x0 for other in row):
            assert panel.get_ylabel()


def error_bars(container):
    """The n of each bar, its centre, and half its length."""
    (low, high) = np.transpose(container.lines[2][0].get_segments(), (1, 2, 0))
    assert (low[0] == high[0]).all()
    return low[0], (low[1] + high[1]) / 2, (high[1] - low[1]) / 2


def assert_all_is_on_the_page(figure):
    """No label is cut off, and no part has squeezed the panels into a corner."""
    assert lies_within(figure.get_tightbbox(), figure.bbox_inches.padded(0.02))
    assert sum(np.prod(axes.get_position().size) for axes in figure.axes) > 0.4


def lies_within(inner, outer):
    return (inner.min >= outer.min).all() and (inner.max <= outer.max).all()
