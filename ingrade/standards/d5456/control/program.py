"""The tests of 10.4.2, and what each measures."""

from enum import StrEnum

from ingrade.standards.d5456 import ProductType, Property


class Measure(StrEnum):
    MOR = "mor"
    MOE = "moe"
    UTS = "uts"
    MOISTURE = "moisture"
    INTERNAL_BOND = "internal_bond"
    WOOD_FAILURE = "wood_failure"
    THICKNESS_SWELL = "thickness_swell"
    DENSITY_GRADIENT = "density_gradient"
    BENDING_DURABILITY = "bending_durability"
    NAIL_DURABILITY = "nail_durability"

    @property
    def dimension(self) -> str:
        return "stress" if self in DESIGN_VALUES or self == Measure.INTERNAL_BOND else "percent"


class QaTest(StrEnum):
    BENDING = "bending"
    TENSION = "tension"
    MOISTURE = "moisture"
    INTERNAL_BOND = "internal_bond"
    WOOD_FAILURE = "wood_failure"
    THICKNESS_SWELL = "thickness_swell"
    DENSITY_GRADIENT = "density_gradient"
    BENDING_DURABILITY = "bending_durability"
    NAIL_DURABILITY = "nail_durability"

    @property
    def measures(self) -> tuple[Measure, ...]:
        if self == QaTest.BENDING:
            return (Measure.MOR, Measure.MOE)
        return (Measure.UTS,) if self == QaTest.TENSION else (Measure(self.value),)


# The design value that each measure confirms.
DESIGN_VALUES = {
    Measure.MOR: Property.BENDING,
    Measure.MOE: Property.E,
    Measure.UTS: Property.TENSION,
}
# 10.5.1: no plan lets a lot ship without these.
ALWAYS_GATE = frozenset({QaTest.BENDING, QaTest.TENSION, QaTest.INTERNAL_BOND})
# 6.8.1 and 6.8.2, in percent.
LEAST_RETENTION = 75
DURABILITY = (Measure.BENDING_DURABILITY, Measure.NAIL_DURABILITY)

# 6.7 to 6.9. The other tests are for every product.
_ONLY_FOR = {
    QaTest.INTERNAL_BOND: ("PSL", "LSL", "OSL"),
    QaTest.WOOD_FAILURE: ("LVL", "LVB"),
    QaTest.THICKNESS_SWELL: ("PSL", "LSL", "OSL", "LVB"),
    QaTest.DENSITY_GRADIENT: ("LSL", "OSL"),
    QaTest.NAIL_DURABILITY: ("PSL", "LSL", "OSL", "LVB"),
}


def program_of(product_type: ProductType) -> list[QaTest]:
    return [test for test in QaTest if product_type in _ONLY_FOR.get(test, [product_type])]
