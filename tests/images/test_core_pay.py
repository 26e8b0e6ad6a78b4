import re

import numpy as np
import pytest
from PIL import Image

from tests.helpers import make_well, messages, write
from tests.real_images import core_and_pads, uv_trays
from welly_ml import WellyMLError, WellyMLWarning, images
from welly_ml.images import ImageLog
from welly_ml.images._thresholds import isodata, mid_range
from welly_ml.petrophysics import hydrocarbon_volumes


def core_of(values, top=100.0):
    return ImageLog(values, top + 0.001 * (np.arange(len(values)) + 0.5), kind="core")


def fraction(core, **options):
    return float(np.nanmean(images.pay_mask(core, **options).values))


def test_volumes():
    assert hydrocarbon_volumes(1e6, 10, 0.25, 0.2, 0.4, 1.25) == pytest.approx((2e6, 640_000))


def test_thresholds():
    two, three = np.repeat([20.0, 200], [60, 40]), np.repeat([10.0, 100, 250], [50, 49, 1])
    assert (isodata(two), isodata(three), mid_range(three)) == (110, 56.5, 130)
    assert fraction(core_of(two[:, None])) == pytest.approx(0.4)
    shares = [
        fraction(core_of(three[:, None]), threshold=threshold)
        for threshold in ("isodata", "otsu", "mid_range", 5)
    ]
    assert shares == pytest.approx([0.5, 0.5, 0.01, 1])


def test_even_cores_are_not_split_in_two():
    noise = np.random.default_rng(0).normal(1, 0.1, (250, 110))
    assert fraction(core_of(25 * noise)) == 0
    with pytest.warns(WellyMLWarning, match="evenly bright"):
        assert fraction(core_of(180 * noise)) == 1


def test_a_plug_hole_and_a_seal_peel_are_not_shale():
    rows, columns = np.ogrid[:250, :110]
    values = np.where(np.hypot(rows - 100, columns - 55) < 12.5, 10.0, 200.0)
    assert (values > 100).mean() == pytest.approx(0.982, abs=0.001) and fraction(
        core_of(values)
    ) == 1
    values[95:105] = 10  # a lamina joins the hole to the sides, so it has to be named
    assert fraction(core_of(values), plugs=[100.1]) > 0.96 > fraction(core_of(values))
    assert images.pay_mask(core_of(values), gaps=[(100.2, 101)]).mean().iloc[200:].isna().all()


def test_the_log_is_matched_to_core_and_pay_comes_back_at_log_depth():
    depth = np.arange(95, 106, 0.005)
    sand = abs(depth - 100) < 0.2025  # between samples, so that rounding cannot move an edge
    wall = ImageLog(np.tile(np.where(sand, 50.0, 2)[:, None], 8), depth, kind="resistivity")
    core = core_of(np.tile(np.where(abs(np.arange(3000) - 1050) < 200, 200.0, 20)[:, None], 20))
    assert images.match_depth(wall, images.pay_mask(core))[0] == pytest.approx(1.05, abs=0.005)
    well = make_well("A", [328], "ft", GR=[1.0]).ml.with_image(wall).ml.with_pay(core)
    assert well.ml.table().query("PAY == 1").index.to_numpy().mean() == pytest.approx(
        100, abs=0.005
    )
    assert well.ml.net_pay("PAY")["pay"] == pytest.approx(0.4 / 0.3048, rel=0.01)


def test_simulated_core_gives_the_true_pay(imaged):
    well = imaged[0]
    shift = re.search(r"Core is (\S+) m", messages(well))[1]
    assert float(shift) == pytest.approx(0.6, abs=0.02)
    table = well.ml.table().dropna(subset="PAY")
    assert table["PAY"].mean() == pytest.approx(table["PAY_TRUE"].mean(), abs=0.02)


def test_photographs_are_stacked_turned_and_may_not_overlap(tmp_path):
    flat = np.zeros((40, 400, 3), np.uint8)
    flat[:, :100] = (220, 200, 60)
    Image.fromarray(flat).save(path := tmp_path / "a.png")
    core = images.read_core_photos([(path, 12, 13), (path, 10, 11)])
    assert core.values.shape[1] == 110 and core.step == pytest.approx(0.001)
    assert core.gaps.to_numpy().ravel() == pytest.approx([11, 12], abs=0.003)
    assert fraction(core) == pytest.approx(0.25, abs=0.003) and core.mean().iloc[
        0
    ] == pytest.approx(200)
    with pytest.raises(WellyMLError, match="overlap"):
        images.read_core_photos([(path, 10, 11), (path, 10.5, 11.5)])


def test_real_trays_that_do_not_fluoresce_give_no_pay(data):
    assert fraction(uv_trays(data)) < 0.05


def test_the_real_core_and_pad_picture_lines_up(data):
    well = core_and_pads(data)
    shift, fit = images.match_depth(
        well.ml.image(), ImageLog(well.ml.table()[["PAY"]], well.ml.table().index)
    )
    assert abs(shift) < 0.02 and fit > 0.5 and 0.4 < well.ml.net_pay("PAY")["net_to_gross"] < 0.6


@pytest.mark.parametrize("kind", ["gamma", "density", "conductivity", "amplitude", None])
def test_core_is_matched_where_sand_reads_low(kind):
    edges = 95 + np.cumsum(np.random.default_rng(0).uniform(0.1, 0.6, 50))
    depth = np.arange(96, 107, 0.01)
    wall = np.where(np.searchsorted(edges, depth) % 2, 10.0, 100)
    glow = np.where(np.searchsorted(edges, np.arange(99.5, 103.5, 0.001)) % 2, 200.0, 20)
    mask = images.pay_mask(core_of(np.tile(glow[:, None], 20)))
    shift, _ = images.match_depth(ImageLog(np.tile(wall[:, None], 8), depth, kind=kind), mask)
    assert shift == pytest.approx(0.5, abs=0.01)


def test_a_table_of_photographs_has_its_own_unit(tmp_path):
    Image.fromarray(np.full((100, 20), 200, np.uint8)).save(tmp_path / "a.png")
    table = write(tmp_path / "photos.csv", "File;Top (ft);Base (ft)\na.png;1000;1002,5\n")
    core = images.read_core_photos(table)
    assert core.depth[[0, -1]] == pytest.approx([304.8, 305.562], abs=0.005)
    with pytest.raises(WellyMLError, match="Check the unit"):
        make_well("A", [1000, 1001], GR=[1.0, 2]).ml.with_pay(core, shift=0)
    with pytest.raises(WellyMLError, match="line 3 has no number under TOP"):
        images.read_core_photos(write(table, "file,top,base\na.png,1,2\na.png,,3\n"))
