"""What an axis or a mark must not hide: values beneath a logarithmic axis, days, and open dots."""
import numpy as np
import pytest

from support import figure, odfmp, pixels, write

LOG = "{scale: log, range: [1, 100]}"
PLAIN = "{range: [0, 4]}"


def picture(spec):
    """Without axes, at 4 pixels to the bp, and with a function from shares of the plot area to a pixel."""
    ground = "fills: [{rectangle: [[0%, 0%], [100%, 100%]], color: '#ffff00', opacity: 1}]"
    done = odfmp("-f", "svg", write(f"size: [100bp, 100bp]\naxes: none\n{spec}\n{ground}"))
    image = pixels("plot.svg", 4)
    rows, columns = np.nonzero((image[..., 2] < 0.1) & (image[..., 0] > 0.9))
    return done.stderr, lambda x, y: image[round(rows.max() - 400 * y), round(columns.min() + 400 * x)]


@pytest.mark.parametrize("curve", [
    "points: [[1, 10], [2, 0], [3, 50]]",
    "points: [[1, 10], [2, -5], [3, 50]], draw: markers",
    "points: [[1, 10], [2, -5], [3, 50]], draw: bars",
    "points: [[1, 10], [2, 5], [3, 50]], error: 6",
    "points: [[1, 10], [2, 5], [3, 50]], band: 6",
    "sequence: 20*(n - 2)^2, domain: [1, 3]",
    "data: d.csv",
])
def test_a_value_beneath_y_gets_a_sign_and_a_warning(curve):
    write("x,y\n1,10\n2,0\n3,50\n", "d.csv")
    said, at = picture(f"xaxis: {PLAIN}\nyaxis: {LOG}\ncurves: [{{{curve}}}]")
    assert "at or below zero" in said
    assert at(0.5, 0.027).min() > 0.9 and at(0.1, 0.027)[2] < 0.1


@pytest.mark.parametrize("axes, curve, place", [
    (f"xaxis: {LOG}\nyaxis: {PLAIN}", "points: [[0, 2], [10, 1], [20, 1]]", (0.027, 0.5)),
    (f"xaxis: {LOG}\nyaxis: {PLAIN}", "points: [[5, 2]], xerror: 6", (0.027, 0.5)),
    (f"xaxis: {LOG}\nyaxis: {PLAIN}", "data: d.csv, histogram: v", (0.027, 0.5)),
    (f"xaxis: {PLAIN}\nyaxis: {{scale: log, range: [100, 1]}}", "points: [[1, 9], [2, 0]]",
     (0.5, 0.973)),
])
def test_the_sign_stands_where_its_axis_falls(axes, curve, place):
    write("v\n0\n-1\n10\n20\n30\n", "d.csv")
    said, at = picture(f"{axes}\ncurves: [{{{curve}}}]")
    assert "at or below zero" in said and at(*place).min() > 0.9


def test_the_other_axis_holds_the_place_of_a_sign():
    result = figure("y2axis: {scale: log}\ncurves: [{points: [[1, 1], [2, 9], [30, 0]], axis: y2}]",
                    warns=True)
    assert result["xaxis"]["range"][1] >= 30 and "y2 axis" in result["warnings"][0]


@pytest.mark.parametrize("plot", [
    "curves: [{data: d.csv, name: f}]",
    "xaxis: {ticks: none}\ncurves: [{data: d.csv, name: f}]",
    "xaxis: {scale: time, range: [0, 48*3600]}\ncurves: [{y: -(x/3600 - 36)^2, name: f}]",
    "xaxis: {range: ['00:00', '300:00']}\ncurves: [{y: -(x/3600 - 36)^2, name: f}]",
])
def test_a_duration_keeps_its_days(plot):
    write("t,v\n00:00,1\n12:00,2\n24:00,3\n36:00,9\n48:00,2\n", "d.csv")
    spec = plot + "\nmarks: [{extrema: f, label: 'peak at ${x}'}]"
    assert "peak at 36:00" in odfmp("-o", "-", write(spec)).stdout
    for tick in figure(spec)["xaxis"]["ticks"]:
        assert tick["label"] == f"{tick['at'] / 3600:02.0f}:00"


HOLE = "curves: [{y: 2*sin(x - 2)/(x - 2), name: f, jumps: dots, width: 2pt}]\nmarks: [%s]"


@pytest.mark.parametrize("spec", [
    HOLE % "{drop: [2, 2]}", HOLE % "{point: [2, 2]}", HOLE % "{extrema: f}",
    HOLE % "{segment: [[2, 0], [2, 2]], arrow: end}",
    "marks: [{point: [2, 2], marker: circle, marker_size: 6pt}, {drop: [2, 2]}]",
])
def test_a_mark_leaves_an_open_dot_open(spec):
    _, at = picture(f"xaxis: {PLAIN}\nyaxis: {PLAIN}\n{spec}")
    assert min(at(0.5, 0.5).min(), at(0.5, 0.49).min()) > 0.9


@pytest.mark.parametrize("mark", ["roots", "extrema"])
def test_points_that_underflow_are_said_to_be_missing(mark):
    spec = "curves: [{y: exp(-x)*sin(x), name: f, domain: [0, %d]}]\nmarks: [{%s: f}]"
    assert "too small" in figure(spec % (800, mark), warns=True)["warnings"][0]
    assert len(figure(spec % (700, mark))["marks"][0]["points"]) == 223
