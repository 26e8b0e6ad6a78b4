import numpy as np
import pandas as pd
import pytest
import sklearn
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline

from tests.helpers import beds_of, two_rock_field
from welly_ml import WellyMLError, processors
from welly_ml.learning import FamilyKFold


def table(wells, depth, **logs):
    return pd.DataFrame(logs, pd.MultiIndex.from_arrays([wells, depth], names=["well", "depth"]))


TWO_WELLS = table(
    list("AAABBB"), [1.0, 2, 3] * 2, GR=[10.0, 20, 30, 100, 300, np.nan], ZONE=list("xxyxxy")
)


def test_range_filter_masks_the_value_and_keeps_the_row():
    logs = pd.DataFrame({"GR": [250, 251], "NPHI": [-0.01, 0.2], "MINE": [-5, 5]})
    published = processors.RangeFilter("published").fit_transform(logs)
    assert_array_equal(published, [[250, np.nan, -5], [np.nan, 0.2, 5]])
    assert_array_equal(processors.RangeFilter().fit_transform(logs), logs)
    assert_array_equal(
        processors.RangeFilter({"MINE": (0, None)}).fit_transform(logs)["MINE"], [np.nan, 5]
    )


def test_log_resistivity():
    result = processors.LogResistivity().fit_transform(
        pd.DataFrame({"RT": [100, 0], "GR": [100, 0]})
    )
    assert_array_equal(result, [[2, 100], [np.nan, 0]])


def test_per_well_statistics():
    z = processors.WellZScore().fit_transform(TWO_WELLS)
    assert_allclose(z["GR"], [-(1.5**0.5), 0, 1.5**0.5, -1, 1, np.nan])
    p99 = processors.WellP99Scaler().fit_transform(TWO_WELLS)
    assert_allclose(p99["GR/P99"].iloc[[2, 4]], [30 / 29.8, 300 / 298])
    index = processors.WellRangeIndex(low=0, high=100).fit_transform(TWO_WELLS)
    assert_allclose(index["GR/index"], [0, 0.5, 1, 0, 1, np.nan])


def test_petrophysical_features_of_a_clean_water_sand():
    logs = pd.DataFrame({"RHOB": [2.32], "NPHI": [0.2], "RT": [2.5]})  # 20 % porosity, Rw 0.1
    result = processors.PetrophysicalFeatures().fit_transform(logs)
    assert_allclose(result[["SEPARATION", "RWA"]], [[0, -1]], atol=1e-9)


def test_windows_stop_at_gaps_nulls_and_wells_in_any_row_order():
    logs = table(
        list("AAAAAAABB"), [1.0, 2, 3, 4, 5, 9, 10, 1, 2], GR=[1, 3, np.nan, 10, 20, 50, 70, 0, 2]
    )
    shuffled = logs.sample(frac=1, random_state=0)
    means = processors.DepthContext(lengths=[20]).fit_transform(shuffled)["GR/mean20m"]
    assert_allclose(means.loc[logs.index], [2, 2, np.nan, 15, 15, 60, 60, 1, 1])


def test_a_window_is_a_length_and_not_a_count():
    for step in (0.1, 0.5):
        depth = np.arange(0, 20, step)
        logs = table(["A"] * len(depth), depth, GR=(depth >= 10) * 1.0)
        means = processors.DepthContext(lengths=[4]).fit_transform(logs)["GR/mean4m"]
        assert_allclose(means.iloc[[round(7.5 / step), round(9 / step)]], [0, 0.3], atol=0.04)


@pytest.mark.parametrize("name", processors.__all__)
def test_scikit_learn_manners(name):
    processor = clone(getattr(processors, name)())
    before = TWO_WELLS.copy()
    result = processor.fit(TWO_WELLS).transform(TWO_WELLS)
    pd.testing.assert_frame_equal(TWO_WELLS, before)
    assert list(processor.get_feature_names_out()) == list(result)
    assert list(processor.transform(TWO_WELLS[["ZONE"]])) == list(result)
    pd.testing.assert_frame_equal(processor.transform(TWO_WELLS.iloc[:3]), result.iloc[:3])
    with pytest.raises(WellyMLError, match="needs a DataFrame"):
        processor.transform(np.ones((2, 2)))


def test_in_a_users_own_pipeline_and_grid_search(field):
    logs, facies = field.ml.labelled_table(logs=["GR", "RHOB", "RT"])
    pipeline = make_pipeline(
        processors.RangeFilter(),
        processors.LogResistivity(),
        processors.WellP99Scaler(),
        HistGradientBoostingClassifier(max_iter=15, max_depth=3),
    )
    grid = {"rangefilter__limits": [{"GR": (0, 25), "RT": (0, 1)}, "physical"]}
    search = GridSearchCV(pipeline, grid, cv=FamilyKFold()).fit(logs, facies)
    assert search.n_splits_ == 3
    assert search.best_params_ == {"rangefilter__limits": "physical"}
    assert search.best_score_ > 0.75


@pytest.mark.parametrize("name", processors.__all__)
def test_pandas_output_is_the_usual_output(name, field):
    logs = field.ml.table()[["GR", "RHOB", "NPHI", "RT"]].iloc[::10]
    processor = getattr(processors, name)()
    usual = processor.fit_transform(logs)
    pd.testing.assert_frame_equal(processor.set_output(transform="pandas").transform(logs), usual)


def test_models_work_while_scikit_learn_is_set_to_pandas_output():
    wells = two_rock_field()
    with sklearn.config_context(transform_output="pandas"):
        model = wells.ml.mask_bad_data().ml.fit_facies("FAC", recipe="pca", blind=False)
        beds = beds_of(wells[0].ml.predict_facies(model))
    assert beds == beds_of(wells.ml.labels("FAC")["W-1"])


def test_wells_and_depths_are_read_from_the_index_of_welly(field):
    theirs = field.df(keys=["GR"])
    ours = theirs.rename_axis(["well", "depth"])
    for processor in (
        processors.WellZScore(),
        processors.KeyWellNormaliser(),
        processors.DepthContext(),
    ):
        result = processor.fit_transform(theirs)
        assert_array_equal(result, processor.fit_transform(ours))
        assert not result.equals(theirs)
    assert FamilyKFold().get_n_splits(theirs) == 4
    with pytest.raises(WellyMLError, match="several wells without a UWI"):
        processors.WellZScore().fit_transform(two_rock_field().df())
