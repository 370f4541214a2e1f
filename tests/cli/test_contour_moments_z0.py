import numpy as np
from pytest import approx

from searough.roughness.registry import backend_names


def test_contour_methods_and_points(cli):
    rows = cli("contour -T 100 --method iform --method isorm --points 12 --format json").rows
    assert [row["method"] for row in rows] == ["iform"] * 12 + ["isorm"] * 12
    assert rows[0]["hs"] == approx(14.185, abs=5e-4)
    assert rows[3]["flags"] == ["too-steep"]


def test_a_limited_contour_has_nothing_too_steep(cli):
    rows = cli("contour --limited --format json").rows
    assert max(row["sp"] for row in rows) == approx(1 / 15)
    assert not any(row["flags"] for row in rows)


def test_contour_bands_and_their_figure_are_the_same_each_time(cli, synthetic_csv, tmp_path):
    for name in ("a.svg", "b.svg"):
        words = "contour -T 10 --points 16 --bootstrap 10 --format json --plot"
        top = cli(words, tmp_path / name, synthetic_csv).rows[0]
    assert top["hs_low"] < top["hs"] < top["hs_high"]
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


def test_moments_as_published_says_so(cli, tmp_path):
    result = cli("moments --hs 15 --as-published --format json --plot", tmp_path / "m.pdf").json
    assert result["rows"][0]["mean"] == approx(4.6764e-3, rel=1e-4)
    assert any("Not for design" in line for line in result["warnings"])
    assert (tmp_path / "m.pdf").read_bytes().startswith(b"%PDF")


def test_every_backend_has_moments(cli):
    rows = cli("moments --hs 10 --roughness all --format json").rows
    assert [row["roughness"] for row in rows] == backend_names()
    assert all(1e-4 < row["mean"] < 1e-2 for row in rows)


def test_z0_of_one_state_by_all_models(cli):
    rows = cli("z0 --hs 6 --tp 10 --u10 20 --roughness all --format json").rows
    z0 = {row["roughness"]: row["z0"] for row in rows}
    assert list(z0) == backend_names()
    assert z0["drennan"] == approx(1.150e-3, rel=1e-3)


def test_all_without_wind_leaves_out_the_models_that_need_it(cli):
    result = cli("z0 --hs 6 --tp 10 --depth 20 --roughness all --format json").json
    assert [row["roughness"] for row in result["rows"]] == ["taylor-yelland", "zhao-li"]
    assert result["rows"][0]["z0"] == approx(9.609e-3, rel=1e-3)
    assert "--u10" in result["warnings"][0]


def test_a_storm_over_a_young_sea_has_no_value_and_a_reason(cli):
    (row,) = cli("z0 --hs 3 --tp 5 --u10 60 --roughness drennan --format json").rows
    assert (row["z0"], row["ustar"]) == (None, None)
    assert "no-solution" in row["flags"]


def test_diagnostics_are_shown_when_asked(cli):
    words = "z0 --hs 8 --tp 12 --u10 20 --roughness wowc"
    (plain,), (full,) = (
        cli(f"{words} --format json {more}").rows for more in ("", "--diagnostics")
    )
    extra = set(full) - set(plain)
    assert len(extra) >= 5
    assert all(name in cli(f"{words} --diagnostics").out for name in extra)


def test_z0_of_a_record_is_a_time_series(cli, synthetic_csv, tmp_path):
    rows = cli("z0 --format json --plot", tmp_path / "series.png", synthetic_csv).rows
    hs, tp, z0 = (np.array([row[key] for row in rows]) for key in ("hs", "tp", "z0"))
    assert (len(rows), rows[1]["time"]) == (35_064, "2010-07-01T03:00:00")
    np.testing.assert_allclose(z0, 1200 * hs * (2 * np.pi * hs / (9.81 * tp**2)) ** 4.5)
    assert (tmp_path / "series.png").stat().st_size > 10_000
