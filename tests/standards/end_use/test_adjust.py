import pytest

from ingrade.standards import InputError
from ingrade.standards.d5456 import DesignValue, Property
from ingrade.standards.end_use import (
    DURATIONS,
    Incising,
    Kind,
    Load,
    Published,
    Service,
    adjust,
    certified_scl,
    load_cases,
    parse_duration,
    stated_scl,
)

VALUES = {"fb": 2000, "ft": 1000, "fv": 100, "fc": 1000, "fc_perp": 500, "e": 1_000_000}
IMPACT, PERMANENT = DURATIONS["impact"], DURATIONS["permanent"]


def shares(kind, **service):
    found = adjust(Published(kind, VALUES), Service(**service))
    return pytest.approx([value.value / value.published for value in found.values.values()])


@pytest.mark.parametrize(
    ("kind", "service", "expected"),
    [
        (Kind.VISUAL, {}, [1] * 6),
        (Kind.VISUAL, {"size": "2x4"}, [1.5, 1.5, 1, 1.15, 1, 1]),
        (Kind.VISUAL, {"size": "2 x 8"}, [1.2, 1.2, 1, 1.05, 1, 1]),
        (Kind.VISUAL, {"size": "2x14"}, [0.9, 0.9, 1, 0.9, 1, 1]),
        (Kind.MACHINE, {"size": "2x4"}, [1] * 6),
        (Kind.MACHINE, {"wet": True}, [0.85, 1, 0.97, 0.8, 0.67, 0.9]),
        (Kind.MACHINE, {"moisture": 19}, [1] * 6),
        (Kind.MACHINE, {"moisture": 19.1}, [0.85, 1, 0.97, 0.8, 0.67, 0.9]),
        (Kind.LOG, {"wet": True}, [1, 1, 1, 1 / 1.1, 1 / 1.5, 1]),
        (Kind.SCL, {"temperature": 100}, [1] * 6),
        (Kind.SCL, {"temperature": 125}, [0.8, 0.9, 0.8, 0.8, 0.8, 0.9]),
        (Kind.SCL, {"temperature": 150}, [0.7, 0.9, 0.7, 0.7, 0.7, 0.9]),
        (Kind.LOG, {"temperature": 126, "wet": True}, [0.5, 0.9, 0.5, 0.5 / 1.1, 0.5 / 1.5, 0.9]),
        (Kind.VISUAL, {"incising": Incising.US}, [0.8] * 5 + [0.95]),
        (Kind.VISUAL, {"incising": Incising.CANADA}, [0.7] * 5 + [0.9]),
        (Kind.MACHINE, {"repetitive": True}, [1.15, 1, 1, 1, 1, 1]),
        (Kind.SCL, {"duration": IMPACT}, [2, 2, 2, 2, 1, 1]),
        (Kind.LOG, {"duration": IMPACT, "treated": True}, [1.6, 1.6, 1.6, 1.6, 1, 1]),
        (Kind.VISUAL, {"duration": IMPACT, "incising": Incising.US}, [1.28] * 4 + [0.8, 0.95]),
        (Kind.VISUAL, {"duration": PERMANENT}, [0.9] * 4 + [1, 1]),
        (Kind.LOG, {"duration": PERMANENT}, [0.9] * 5 + [1]),
    ],
)
def test_the_factors_of_each_kind(kind, service, expected):
    assert expected == shares(kind, **service)


@pytest.mark.parametrize("kind", [Kind.LOG, Kind.SCL])
def test_a_factor_of_another_kind_is_left_out_and_named(kind):
    service = Service(size="2x4", repetitive=True, incising=Incising.US)
    found = adjust(Published(kind, {"fv": 100, "fc": 1000}), service)
    assert [value.factors for value in found.values.values()] == [{}, {}]
    assert len(found.warnings) == 3


def test_lowering_incised_bearing_is_not_put_down_to_the_nds():
    found = adjust(Published(Kind.VISUAL, VALUES), Service(incising=Incising.US)).values
    assert ["NDS" in found[name].steps[0].clause for name in ("fc", "fc_perp")] == [True, False]


def test_the_wet_exemption_is_judged_at_the_members_size():
    def fb(value, size):
        found = adjust(Published(Kind.VISUAL, {"fb": value}), Service(size=size, wet=True))
        return found.values["fb"].value

    assert [fb(1150, "2x12"), fb(1000, "2x10"), fb(1000, "2x8")] == [1150, 1100, 1020]


def test_values_by_size_take_no_size_factor_and_claim_no_other_size():
    published = Published(Kind.VISUAL, by_size={"2x4": {"fb": 1700}})
    assert adjust(published, Service(size="2x4")).values["fb"].value == 1700
    with pytest.raises(InputError, match="only for these sizes: 2x4"):
        adjust(published, Service(size="2x6"))


def test_scl_is_sized_by_its_own_exponent():
    def sized(depth, length, may_increase=False):
        lvl = stated_scl(VALUES, {"fb": (12, 8), "ft": (48, 8)}, sizes_tested=may_increase)
        found = adjust(lvl, Service(depth=depth, length=length))
        return pytest.approx([found.values[name].value for name in ("fb", "ft")], abs=0.1)

    assert sized(24, 192) == [1681.8, 840.9]  # both are 2^-0.25
    assert sized(3.5, 24) == [2000, 1000]
    assert sized(3.5, 48, may_increase=True) == [2721.5, 1000]
    with pytest.raises(InputError, match="no published depth"):
        adjust(Published(Kind.SCL, VALUES), Service(depth=24))


def test_lrfd_has_the_time_effect_in_place_of_the_duration():
    def lrfd(**service):
        found = adjust(Published(Kind.MACHINE, VALUES), Service(duration=IMPACT, **service))
        return pytest.approx([value.lrfd for value in found.values.values()])

    assert lrfd(time_effect=0.8) == [3454.4, 1728, 172.8, 1728, 751.5, 1_000_000]
    assert lrfd(time_effect=1.25, treated=True) == [4318, 2160, 216, 2160, 751.5, 1_000_000]


def test_the_governing_case_need_not_be_the_heaviest():
    loads = [Load(100, PERMANENT), Load(20, DURATIONS["two months"]), Load(60, IMPACT)]
    cases = load_cases(loads)
    assert [(case.total, case.governs) for case in cases] == [
        (180, False),
        (120, False),
        (100, True),
    ]
    treated = adjust(Published(Kind.LOG, VALUES), Service(loads=loads, treated=True))
    assert (treated.duration, treated.values["fb"].value) == (IMPACT, 3200)  # 112.5 over 111.1


def test_bearing_and_stiffness_carry_every_load_whichever_case_governs():
    def warnings(snow, values=VALUES):
        loads = [Load(100, PERMANENT), Load(snow, DURATIONS["two months"])]
        return adjust(Published(Kind.MACHINE, values), Service(loads=loads)).warnings

    (warning,) = warnings(25)  # 100 / 0.9 is over 125 / 1.15
    assert "Fc-perp and E" in warning
    assert warning.endswith("all the loads, 125.")
    assert warnings(30) == warnings(25, {"fb": 2000}) == ()


def test_durations_by_name_and_by_time():
    texts = ("Ten-Minutes", "2 months", "1 week", "0.001 second", "1000 years")
    assert [parse_duration(text).factor for text in texts] == [1.6, 1.15, 1.25, 2, 0.9]
    for text in ("", "soon", "0 days", "3 fortnights", "-1 year"):
        with pytest.raises(InputError, match="duration"):
            parse_duration(text)


def test_shrinkage():
    def section(species):
        service = Service(size="2x6", moisture=8, species=species)
        found = adjust(Published(Kind.MACHINE, VALUES), service)
        assert "Design with the dressed size" in found.warnings[0]
        return pytest.approx((found.section.thickness, found.section.width), abs=1e-4)

    assert section("Spruce") == (1.5 * 96.386 / 97.653, 5.5 * 95.689 / 97.194)
    assert section("Redwood") == (1.5 * 98.208 / 99.104, 5.5 * 97.802 / 98.901)


@pytest.mark.parametrize(
    ("service", "cause"),
    [
        ({"wet": True}, "dry service only"),
        ({"moisture": 16}, "dry service only"),
        ({"temperature": 150.1}, "over 150 °F"),
        ({"duration": IMPACT, "loads": [Load(1, IMPACT)]}, "not both"),
        ({"loads": [Load(-5, IMPACT)]}, "above zero"),
    ],
)
def test_refusals(service, cause):
    with pytest.raises(InputError, match=cause):
        adjust(Published(Kind.SCL, VALUES), Service(**service))


def test_a_value_stated_for_the_size_comes_before_the_base_value():
    published = Published(Kind.VISUAL, {"fb": 750, "ft": 450}, {"2x4": {"fb": 1100}})
    found = adjust(published, Service(size="2x4"))
    assert [value.value for value in found.values.values()] == [1100, 675]
    assert found.warnings[0].endswith("by the usual factors: Ft.")


def test_a_temperature_that_no_building_meets_is_refused():
    with pytest.raises(InputError, match="from -100 to 150"):
        Service(temperature=-900)


def test_certified_scl_keeps_its_orientations_and_the_limits_of_its_tests():
    bending = DesignValue(Property.BENDING, 2600, size=12, m=8, unit_size=3.5, largest_size=12)
    planes = {"fv_ly": 285, "fv_lx": 150, "fc_perp_ly": 750, "fc_perp_lx": 480, "fc": 2500}
    values = [bending, *(DesignValue(Property(name), value) for name, value in planes.items())]
    joist = certified_scl(values)
    assert joist.values == {"fb": 2600, "fv": 285, "fc_perp": 750, "fc": 2500}
    assert certified_scl(values, flatwise=True).values == {"fv": 150, "fc_perp": 480, "fc": 2500}
    assert certified_scl([bending, values[-1]], flatwise=True) is None
    for depth in (3.5, 2):  # (12 / 3.5)^(1/4), and no more below the size tested
        assert adjust(joist, Service(depth=depth)).values["fb"].value == pytest.approx(3538, abs=1)
    with pytest.raises(InputError, match=r"24 in\. at most"):
        adjust(joist, Service(depth=25))
