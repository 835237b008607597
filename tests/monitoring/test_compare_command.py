import pytest

from tests.standards.statistics.samples import scattered


@pytest.fixture
def compare(ingrade, tmp_path):
    def run(baseline, sample, *more):
        for name, lines in (("baseline.csv", baseline), ("sample.csv", sample)):
            (tmp_path / name).write_text("\n".join(map(str, lines)))
        paths = tmp_path / "baseline.csv", tmp_path / "sample.csv"
        return ingrade("compare", *paths, "--property", "mor", *more)

    return run


@pytest.fixture
def bundle(reference):
    return lambda n: (reference / "lumber-2x4" / f"bending-bundle-{n}.csv").read_text().splitlines()


@pytest.mark.parametrize(("number", "p", "reached"), [(2, 0.170425, False), (3, 3.71948e-5, True)])
def test_real_bundles(compare, bundle, number, p, reached):
    found = compare(bundle(1), bundle(number), "--json").json
    assert (found["n_baseline"], found["n_sample"], found["p_value"]) == pytest.approx(
        (58, 58, p), rel=5e-6
    )
    assert found["action_level_reached"] is reached
    assert (found["margin"] < 0) is reached
    assert (
        compare(bundle(1), bundle(number), "--json", "--adjust").json["action_level_reached"]
        is reached
    )


@pytest.mark.parametrize(("half", "p"), [(slice(29), 1.975e-5), (slice(29, 58), 0.00950)])
def test_halves_of_the_weak_bundle(compare, bundle, half, p):
    header, *rows = bundle(3)
    assert compare(bundle(1), [header, *rows[half]], "--json").json["p_value"] == pytest.approx(
        p, rel=6e-4
    )


@pytest.mark.parametrize(("number", "p"), [(2, 0.142661), (3, 1.09188e-4)])
def test_real_bundles_adjusted_for_moisture_alone(compare, bundle, number, p):
    cells = ([line.split(",", 3)[3] for line in bundle(n)] for n in (1, number))
    ran = compare(*cells, "--adjust", "--json")
    assert ran.json["p_value"] == pytest.approx(p, rel=5e-6)
    assert "taken as one size" in ran.err


def test_verdict_and_sides(compare):
    cells = ["mor", 4000, 5000, 6000], ["mor", 1000, 2000, 3000]
    assert "The action level is reached" in compare(*cells).out
    found = compare(*cells, "--two-sided", "--json").json
    assert (found["p_value"], found["action_level_reached"], found["shift"]) == (0.1, False, -3000)
    assert (found["shift_interval"], found["clustered_p_value"]) == ([None, None], None)


def test_adjusting_removes_what_moisture_caused(compare):
    header, strengths = "size,moisture,mor", range(4415, 4715, 10)
    dry = [header, *(f"2x4,15,{mor}" for mor in strengths)]
    green = [header, *(f"2x4,23,{2415 + (mor + 1 - 2415) * 17 / 25}" for mor in strengths)]
    assert compare(dry, green, "--json").json["action_level_reached"]
    found = compare(dry, green, "--json", "--adjust").json
    assert found["shift"] == pytest.approx((3.5 / 7.25) ** 0.29 * (59.5 / 144) ** 0.14)
    assert not found["action_level_reached"]


def test_mills_give_the_clustered_p_value(compare):
    baseline, sample = (
        ["mill,mor", *(f"M{i % 6},{mor}" for i, mor in enumerate(values))]
        for values in (scattered(30, 101, 3200), scattered(24, 37, 3000))
    )
    from_r = 0.003057313067195
    assert compare(baseline, sample, "--json").json["clustered_p_value"] == pytest.approx(from_r)


def test_all_equal(compare):
    found = compare(["mor", *[4000] * 9], ["mor", *[4000] * 9], "--json").json
    assert (found["p_value"], found["action_level_reached"], found["shift"]) == (1, False, 0)


def test_unlike_cells_are_pointed_out(compare):
    assert (
        "size is 2x4 and the sample's is 2x8"
        in compare(["size,mor", "2x4,4000"], ["size,mor", "2x8,4000"]).err
    )


@pytest.mark.parametrize(
    ("sample", "words"),
    [
        (["mor,broke", "4000,yes", "3465,no"], ["sample.csv", "row 3", "didn't break"]),
        (["size,mor", "2x4,4000", "2x6,4000"], ["sample.csv", "more than one size"]),
        (["mor", "4000"], ["sample.csv", "a size or a width"]),
        (["size,mor,width", "2x4,4000,5.5"], ["sample.csv", "row 2", "width"]),
    ],
)
def test_bad_input(compare, sample, words):
    ran = compare(["size,mor", "2x4,4000"], sample, "--adjust")
    assert (ran.code, ran.out) == (2, "")
    assert all(word in ran.err for word in words), ran.err
