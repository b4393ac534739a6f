import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pilekit as pk

READINGS = [4.1, 3.7, 4.4, 3.9, 4.3]


def test_known_inputs_are_recovered_from_a_profile():
    case = pk.load("lateral_pile")
    profile = case.replace(m=3200, M=-40).solve().tables["profile"][["z (m)", "displacement (mm)"]][::10]
    profile.iloc[3, 1] = np.nan
    study = pk.fit(case, {"m": ("1 MN/m4", "50 MN/m4"), "M": (-200, 200)}, {"profile": profile})
    assert study.inputs == pytest.approx({"m": 3200, "M": -40}, rel=1e-5)
    assert study.case.m == study.inputs["m"]
    assert len(study.residuals) == len(profile) - 1
    assert not study.warnings


def test_the_uncertainty_is_that_of_linear_regression():
    case, z = pk.load("lateral_pile"), np.arange(0, 6.1, 0.5)
    unit_loads = (case.replace(H=H, M=1 - H).solve().tables.columns("profile") for H in (1, 0))
    X = np.column_stack([np.interp(z, one["z"], one["displacement"]) for one in unit_loads])
    y = X @ [80, 30] + np.random.default_rng(1).normal(0, 1e-4, len(z))
    loads, squares = np.linalg.lstsq(X, y)[:2]
    inverse = np.linalg.inv(X.T @ X)
    for sigma, variance in ((None, squares[0] / (len(z) - 2)), ("0.1 mm", 1e-8)):
        study = pk.fit(case, {"H": (10, 300), "M": (-100, 100)}, {"profile": {"z": z, "displacement": y}}, sigma=sigma)
        assert study.table.value.to_numpy() == pytest.approx(loads, rel=1e-5)
        assert study.table["std"].to_numpy() == pytest.approx(np.sqrt(variance * np.diag(inverse)), rel=1e-4)
        assert pytest.approx(inverse[0, 1] / np.sqrt(np.diag(inverse).prod()), rel=1e-4) == study.correlation.H.M
        assert study.residuals.residual.to_numpy() == pytest.approx(y - X @ loads, abs=1e-8)


def test_the_interval_of_a_mean_is_students(formula):
    row = pk.fit(formula(lambda x: x.a), {"a": (-10, 10)}, {"y": READINGS}, confidence=0.9).table.loc["a"]
    assert (row.low, row.high) == pytest.approx(tuple(stats.ttest_1samp(READINGS, 0).confidence_interval(0.9)))


def test_readings_are_weighted_by_sigma(formula):
    study = pk.fit(formula(lambda x: x.a, lambda x: x.a), {"a": (0, 9)}, {"y": 3, "w": 8}, sigma={"y": 1, "w": 2})
    assert study.table.loc["a", ["value", "std"]].tolist() == pytest.approx([4, 0.8**0.5])


def test_the_water_depth_behind_the_printed_strut_force():
    case = pk.load("shangguan2014")
    study = pk.fit(case, {"water_depth": (0.5, 2.0)}, {"strut_force": 213})
    assert study.result.strut_force == pytest.approx(213)
    assert 1 < study.inputs["water_depth"] < 1.3
    assert "not known" in repr(study) and "proves little" in study.warnings[0]


def test_inputs_that_the_data_cannot_tell_apart():
    # The springs are m b0 z, so only the product can be found; the moment is found all the same.
    case = pk.load("lateral_pile")
    profile = case.replace(M=50).solve().tables["profile"][["z (m)", "displacement (mm)"]][::10]
    study = pk.fit(case, {"m": (1000, 20000), "b0": (0.5, 2), "M": (0, 99)}, {"profile": profile}, sigma="0.1 mm")
    assert [warning[:45] for warning in study.warnings] == ["The measurements cannot tell m and b0 apart: "]
    assert study.inputs["m"] * study.inputs["b0"] == pytest.approx(6000, rel=1e-4)
    assert np.isinf(study.table["std"]).tolist() == [True, True, False]
    assert study.table.loc["m", ["low", "high"]].tolist() == pytest.approx([1000, 20000])
    alone = pk.fit(case, {"m": (1000, 20000), "M": (0, 99)}, {"profile": profile}, sigma="0.1 mm")
    assert study.table["std"]["M"] == pytest.approx(alone.table["std"]["M"], rel=1e-3)


@pytest.mark.parametrize(
    ("f", "inputs", "measured", "sigma", "warning"),
    [
        (lambda x: x.a, {"a": (0, 9), "b": (0, 9)}, READINGS, None, "b has no effect"),
        (lambda x: 4.0, {"a": (0, 9)}, READINGS, None, "a has no effect"),
        (lambda x: x.a, {"a": (0, 4)}, READINGS, None, "upper bound"),
        (lambda x: x.a, {"a": (0, 9)}, READINGS, 0.01, "fit is poor"),
        (lambda x: x.a / 1000, {"a": (0, 9)}, READINGS, None, "Check units"),
        (lambda x: x.a**2, {"a": (-3, 3)}, 4, 0.1, "Another answer"),
    ],
)
def test_warnings(formula, f, inputs, measured, sigma, warning):
    assert warning in " ".join(pk.fit(formula(f), inputs, {"y": measured}, sigma=sigma).warnings)


def test_the_search_steps_round_cases_that_fail(formula):
    study = pk.fit(formula(lambda x: math.sqrt(x.a - 5)), {"a": (0, 9)}, {"y": 0.5}, sigma=0.01)
    assert study.inputs["a"] == pytest.approx(5.25)
    assert (study.runs.error != "").any()


def test_a_tied_input_follows(formula):
    study = pk.fit(formula(lambda x: x.a + x.b), {"a": (0, 9)}, {"y": 6}, tied={"b": lambda x: 2 * x["a"]})
    assert (study.case.a, study.case.b) == pytest.approx((2, 4))


def test_an_interrupted_fit_gives_its_best_and_resumes(formula, interrupting, tmp_path):
    case, arguments = formula(interrupting(lambda x: x.a**3, 6)), ({"a": (0, 9)}, {"y": READINGS})
    part = pk.fit(case, *arguments, resume=tmp_path / "run")
    assert not part.complete and part.table["std"]["a"] == math.inf
    assert part.result.y == min(part.runs.y, key=lambda y: abs(y - 4.08))
    whole = pk.fit(case, *arguments, resume=tmp_path / "run")
    assert len(case.solved) == len(whole.runs) + 2
    pd.testing.assert_frame_equal(whole.table, pk.fit(case, *arguments).table)


@pytest.mark.parametrize(
    ("measured", "sigma", "message"),
    [
        ({"max_momnet": 100}, None, "Did you mean 'max_moment'"),
        ({"max_moment": "3 mm"}, None, "does not convert"),
        ({"max_moment": []}, None, "no reading"),
        ({"displacement": 0.01}, None, "gives no number"),
        ({"profil": {"z": [1], "displacement": [0]}}, None, "Did you mean 'profile'"),
        ({"profile": {"z": [1], "max_moment": [0]}}, None, "not a column"),
        ({"profile": {"z": [1, 2], "displacement": [0]}}, None, "one length"),
        ({"profile": {"z": [40], "displacement": [0]}}, None, "z = 40 is outside"),
        ({"max_moment": 100}, 0, "above zero"),
        ({"max_moment": 100, "T": 2}, 1, "each of max_moment, T"),
        (213, None, "not a dict"),
    ],
)
def test_bad_measurements(measured, sigma, message):
    with pytest.raises(pk.InputError, match=message):
        pk.fit(pk.load("lateral_pile"), {"m": (1000, 9000)}, measured, sigma=sigma)


def test_a_count_cannot_be_fitted():
    with pytest.raises(pk.InputError, match="whole number"):
        pk.fit(pk.load("yang2012"), {"n1": (2, 6)}, {"F_sk": 1800})


@pytest.mark.parametrize(
    ("sigma", "compared"),
    [
        (None, "load"),
        ("50 kN", "load"),
        ("0.05 MN", "load"),
        ("5 t", "load"),
        ({"load": 50}, "load"),
        ("1 mm", "settlement"),
        (0.001, "settlement"),
        ({"settlement": "1 mm"}, "settlement"),
    ],
)
def test_the_unit_of_sigma_says_what_a_load_test_compares(sigma, compared):
    case = pk.load("axial_pile_design")
    steps = [[load, case.replace(load=load).solve().head_settlement] for load in (400, 800, 1200)]
    study = pk.fit(case, {"shaft_factor": (0.5, 2)}, steps, sigma=sigma)
    assert set(study.residuals["name"]) == {compared}
