"""The products and properties that D5456 covers."""

from enum import StrEnum


class ProductType(StrEnum):
    LVL = "LVL"
    PSL = "PSL"
    LSL = "LSL"
    OSL = "OSL"
    LVB = "LVB"

    @property
    def label(self) -> str:
        return _TYPES[self]


_TYPES = {
    ProductType.LVL: "Laminated veneer lumber",
    ProductType.PSL: "Parallel strand lumber",
    ProductType.LSL: "Laminated strand lumber",
    ProductType.OSL: "Oriented strand lumber",
    ProductType.LVB: "Laminated veneer bamboo",
}


class Property(StrEnum):
    """What has a design value."""

    BENDING = "fb"
    E = "e"
    TENSION = "ft"
    BENDING_FLAT = "fb_flat"
    E_FLAT = "e_flat"
    COMPRESSION = "fc"
    PERP_LX = "fc_perp_lx"
    PERP_LY = "fc_perp_ly"
    SHEAR_LX = "fv_lx"
    SHEAR_LY = "fv_ly"
    PLANAR_SHEAR = "fs"
    SHEAR_MODULUS = "g"

    @property
    def label(self) -> str:
        return _PROPERTIES[self][0]

    @property
    def symbol(self) -> str:
        return _PROPERTIES[self][1]

    @property
    def factor(self) -> float:
        """From Table 1; for shear, that of the block test."""
        return _PROPERTIES[self][2]

    @property
    def by_mean(self) -> bool:
        """Whether the characteristic value is a mean (7.2.2, 7.2.3), not a tolerance limit."""
        return self in (self.E, self.E_FLAT, self.PERP_LX, self.PERP_LY, self.SHEAR_MODULUS)

    @property
    def sized_by(self) -> str | None:
        """The dimension that a volume factor depends on (7.4.1)."""
        if self in (self.BENDING, self.BENDING_FLAT):
            return "depth"
        return "length" if self == self.TENSION else None


STRUCTURAL_SHEAR_FACTOR = 2.10

# Table 1 has no row for the last two. Planar shear takes its largest factor, and G takes E's.
_PROPERTIES = {
    Property.BENDING: ("Bending, edgewise", "Fb", 2.10),
    Property.E: ("E, edgewise", "E", 1.00),
    Property.TENSION: ("Tension parallel", "Ft", 2.10),
    Property.BENDING_FLAT: ("Bending, flatwise", "Fb", 2.10),
    Property.E_FLAT: ("E, flatwise", "E", 1.00),
    Property.COMPRESSION: ("Compression parallel", "Fc", 1.90),
    Property.PERP_LX: ("Compression perpendicular, L-X", "Fc⊥", 1.67),
    Property.PERP_LY: ("Compression perpendicular, L-Y", "Fc⊥", 1.67),
    Property.SHEAR_LX: ("Shear, L-X", "Fv", 3.15),
    Property.SHEAR_LY: ("Shear, L-Y", "Fv", 3.15),
    Property.PLANAR_SHEAR: ("Planar shear", "Fs", 3.15),
    Property.SHEAR_MODULUS: ("Shear modulus", "G", 1.00),
}


class Distribution(StrEnum):
    """How a characteristic value is found."""

    NONPARAMETRIC = "nonparametric"
    NORMAL = "normal"
    LOGNORMAL = "lognormal"
    MEAN = "mean"


def required_tests(product_type: ProductType) -> frozenset[str]:
    """The tests of bond, durability and physical properties that apply (6.7 to 6.9)."""
    applies = {
        "internal_bond": product_type in ("PSL", "LSL", "OSL"),
        "wood_failure": product_type in ("LVL", "LVB"),
        "thickness_swell": product_type != "LVL",
        "density_gradient": product_type in ("LSL", "OSL"),
        "bending_durability": True,
    }
    return frozenset(name for name, needed in applies.items() if needed)
