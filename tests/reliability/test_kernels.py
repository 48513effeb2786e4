"""Kernels against the same formulas in numpy."""

import sys

import numpy as np
import pytest
from scipy import stats

from benchmarks import beams
from helpers import SOUND, V204, check
from slsbeta.reliability import normal
from slsbeta.reliability.kernels import by_name, running, tracing
from slsbeta.reliability.kernels.running import Sweep
from slsbeta.reliability.sampling import crude, importance

pytest.importorskip("llvmlite", reason="llvmlite has no build for this platform")

TABLE = np.arange(10.0) ** 2
SPECIAL = [0, 1, -1, 0.5, 1e-30, 1e30, np.inf, -np.inf, np.nan, 80, -100, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float32, 3e-6), (np.float64, 1e-13)])
@pytest.mark.parametrize(
    "function",
    [
        lambda table, x, y: (x + 2) * y / (3 - x) - abs(-y),
        lambda table, x, y: np.log(x),
        lambda table, x, y: np.exp(x),
        lambda table, x, y: np.sqrt(x) + y**2,
        lambda table, x, y: np.cbrt(np.clip(x, -1e9, 1e9)),
        lambda table, x, y: np.clip(x, 0, 1e9) ** 0.3 + y**-3 + 2 ** np.floor(y),
        lambda table, x, y: np.maximum(x, y) + np.minimum(y, np.array([2], np.float32)),
        lambda table, x, y: np.minimum(y, x),
        lambda table, x, y: np.log1p(x) + np.log10(abs(y)) + np.logaddexp(0, y) + np.hypot(y, 2),
        lambda table, x, y: np.power(y, 3) / np.full_like(x, 15),
        lambda table, x, y: np.fmin(x, y) + np.fmax(y, x) * np.isfinite(x),
        lambda table, x, y: np.where(((x < 1) & ~(y >= 0)) | np.isnan(x), y, 7) * (x != y),
        lambda table, x, y: np.sin(y) + np.arcsin(np.clip(y / 9, -1, 1)),
        lambda table, x, y: tracing.look_up(table, np.where(abs(x) > 1e9, y, x)),
    ],
)
def test_each_operation_matches_numpy_even_on_special_values(function, dtype, tolerance):
    x, y = np.random.default_rng(0).normal(0, 8, (2, 1001)).astype(dtype)
    x[:16] = SPECIAL
    with np.errstate(all="ignore"):
        expected = function(TABLE, x, y)
    (found,) = running.run(function, lambda *symbols: [function(*symbols)], [x, y], [TABLE], dtype=dtype)
    assert found == pytest.approx(expected, rel=tolerance, abs=4 * tolerance, nan_ok=True)


def test_between_two_entries_is_linear_and_stays_within_the_table():
    def function(table, cell, share):
        return [tracing.between(table, cell, share)]

    cell = np.array([0, 3, 8, 9, 1e30, np.inf, -1, -np.inf, np.nan] * 5, np.float32)
    share = np.full(len(cell), 0.25, np.float32)
    (found,) = running.run("between", function, [cell, share], [TABLE], dtype=np.float32)
    assert found.tolist() == [0.25, 10.75, 68.25, 68.25, 68.25, 68.25, 0.25, 0.25, 0.25] * 5
    assert function(TABLE, cell[:4], share[:4])[0].tolist() == found[:4].tolist()
    with pytest.raises(TypeError, match="single precision"):
        running.run("between", function, [cell, share], [TABLE])


@pytest.mark.parametrize("count", [1, 15, 17, 256, 700])
def test_a_sweep_gives_each_row_its_own_points_whatever_their_number(count):
    def function(matrix, shift, points):
        moved = matrix @ points + shift[..., None]
        return [moved, (moved**2).sum(axis=1), shift[:, :1] + 0 * points[:, 0]]

    generator = np.random.default_rng(1)
    arguments = [generator.normal(size=(5, 2, 3)), generator.normal(size=(5, 2))]
    sweep = Sweep(generator.normal(size=(3, 800)), count, np.array([0, 100, 3, 800 - count, 41]))
    expected = function(*arguments, sweep.dense(slice(None)))
    for found, wanted in zip(running.run("sweep", function, arguments, sweep=sweep), expected, strict=True):
        assert found == pytest.approx(wanted)


@pytest.mark.parametrize("function", [np.sqrt, np.tanh, lambda x: x * np.arange(3.0)])
def test_named_columns_give_numpys_answer_whether_or_not_they_can_be_traced(function):
    def formula(x, scale):
        return function(x["a"]) * scale + x["b"], x["a"] < 2, 7.0

    a = np.array([1.0, 2, 3])
    for scale in (2.5, 4.5, 2.5):
        found = by_name.evaluate(formula, {"a": a, "b": 10.0}, scale)
        assert np.array(found, float) == pytest.approx(np.array([function(a) * scale + 10, [1, 0, 0], [7, 7, 7]]))


def test_sums_and_products_are_exact_whichever_operands_the_points_share():
    def function(row, points):
        p, q, s, t = points[:, 0], points[:, 1], row[:, :1], row[:, 1:]
        return [each + 0 * p for each in (p + q, p - q, p * q, p + s, s - p, p - s, s * p, s - t, s * t, p * s + q)]

    row, points = np.array([[3.0, -5], [0.5, 8]]), np.arange(-300.0, 300).reshape(2, 300)
    found = running.run("operands", function, [row], sweep=Sweep(points, 300))
    assert np.array(found).tolist() == np.array(function(row, np.array([points, points]))).tolist()


def test_each_hypercube_fills_every_stratum_and_its_first_axes_are_a_net():
    cubes = stats.norm.cdf(importance._pool(0, 5, 1)).reshape(5, -1, 32)[:, :100]
    assert (np.sort(np.floor(32 * cubes)) == np.arange(32)).all()
    for x, y, z in ((4, 8, 1), (2, 1, 16), (1, 8, 4), (2, 4, 4)):
        boxes = (np.floor(x * cubes[0]) * y + np.floor(y * cubes[1])) * z + np.floor(z * cubes[2])
        assert (np.sort(boxes) == np.arange(32)).all()
    first_points = stats.norm.cdf(importance._pool(0, 5, 4))[:, ::32]
    assert min(stats.kstest(axis, "uniform").pvalue for axis in first_points) > 0.001
    assert np.abs(np.corrcoef(first_points) - np.eye(5)).max() < 0.08


@pytest.mark.parametrize("count", [0, 1, 9, 300])
def test_an_update_changes_the_listed_rows_alone_and_reads_each_before_it_writes(count):
    def function(scale, state):
        return [np.stack([state[:, 2], state[:, 0], state[:, 1] * scale, np.full_like(scale, 7)], axis=1)]

    generator = np.random.default_rng(2)
    scale, state = generator.normal(size=5), generator.normal(size=(400, 4))
    rows, slots = generator.integers(5, size=count), generator.permutation(400)[:count]
    expected = state.copy()
    (expected[slots],) = function(scale[rows], state[slots])
    running.update("update", function, [scale, state], [rows, slots])
    assert state.tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("state", "slots", "cause"),
    [
        (np.ones((3, 2)), [0, 3], "all within it"),
        (np.ones((3, 2)), [0, -1], "all within it"),
        (np.ones((3, 2)), [0], "as many rows"),
        (np.ones((3, 4))[:, ::2], [0, 1], "contiguous doubles"),
        (np.ones((3, 2), np.float32), [0, 1], "contiguous doubles"),
        (np.ones((3, 3)), [0, 1], "as wide as"),
    ],
)
def test_an_update_never_writes_beyond_its_array(state, slots, cause):
    with pytest.raises(ValueError, match=cause):
        running.update("twice", lambda a, b: [2 * b[:, :2]], [np.ones(2), state], [np.arange(2), np.array(slots)])
    assert (state == 1).all()


def test_a_kernel_never_reads_beyond_its_arrays():
    with pytest.raises(ValueError, match="one entry per row"):
        running.run("sum", lambda a, b: [a + b], [np.ones(3), np.ones(2)])
    with pytest.raises(ValueError, match="within its points"):
        running.run("first", lambda a, z: [z[:, 0]], [np.ones(1)], sweep=Sweep(np.ones((1, 8)), 8, np.array([1])))
    wild = np.array([-np.inf, -1e30, np.nan, 1e30, np.inf])
    (found,) = running.run("table", lambda table, x: [tracing.look_up(table, x)], [wild], [TABLE])
    assert found.tolist() == [0, 0, 0, 81, 81]


@pytest.mark.parametrize(
    "function", [np.tanh, np.mean, float, lambda x: x if x > 0 else 0, lambda x: x.astype(int), np.asarray]
)
def test_what_is_not_plain_arithmetic_is_not_traced(function):
    with pytest.raises(TypeError):
        function(tracing.Trace(float).input(0, (1,)))


@pytest.mark.parametrize("settings", [{}, {"code": "ec2"}, {"loads": "turkstra", "statistics": "jcss"}])
def test_a_platform_without_llvmlite_gets_the_same_answers(monkeypatch, settings):
    def indices():
        results = check(*beams.varied(25), **settings)
        found = [(r.beta, r.beta_form, r.beta_annual, normal.beta(r.pf_mcs)) for r in results if r.beta is not None]
        return np.clip(found, -5, 5)

    compiled = indices()
    monkeypatch.setattr(running, "available", lambda: False)
    monkeypatch.setattr(running, "run", None)
    monkeypatch.setattr(running, "update", None)
    assert indices() == pytest.approx(compiled, abs=0.002)


def test_there_are_no_kernels_where_llvmlite_is_missing_or_may_not_run_its_code(monkeypatch):
    def refuse():
        raise PermissionError("cannot allocate executable memory")

    assert running.available.__wrapped__()
    monkeypatch.setattr("llvmlite.binding.check_jit_execution", refuse)
    assert not running.available.__wrapped__()
    monkeypatch.setitem(sys.modules, "llvmlite", None)
    assert not running.available.__wrapped__()


def test_the_default_model_is_a_kernel_and_counts_the_failures_that_numpy_does(monkeypatch):
    def failures():
        both = (V204, SOUND | {"fck": 60, "Mg": 9})
        return [r.pf_mcs * r.samples for r in check(*both, simulation="crude", target_cov=0.001, max_samples=200_000)]

    with monkeypatch.context() as patch:
        patch.setattr(Sweep, "dense", None)
        compiled = failures()
    monkeypatch.setattr(running, "available", lambda: False)
    assert min(compiled) > 100
    assert compiled == pytest.approx(failures(), abs=3)


def test_normals_from_bits_are_right_in_both_tails():
    signed = np.concatenate([np.geomspace(1, 2**31 - 1, 512).round(), -np.geomspace(1, 2**31, 512).round()])
    exact = np.sign(signed) * stats.norm.isf(np.abs(signed + 0.5) / 2**32)
    unit, sweep = np.full(1, 2.0**-32), Sweep(signed[None], len(signed))
    (found,) = running.run("quantile", crude._quantile, [unit], sweep=sweep, dtype=np.float32)
    assert found[0] == pytest.approx(exact, abs=5e-6)
