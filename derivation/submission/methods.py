"""The report's account of its methods (D1990 5.1.1.2, 5.3.1 and 5.4.1)."""

from django.utils.translation import gettext as _

from ingrade.reports import Grid


def statistical_methods() -> Grid:
    rows = [
        (_("5th percentile"), _("The value at rank 0.05 (n + 1), interpolated (GTR-126 E.5).")),
        (
            _("Its interval"),
            _(
                "The values at ranks 0.05 (n + 1) ± z √(0.0475 (n + 2)), rounded outward, with z "
                "for 75 percent confidence. These are inferred from the example in GTR-126 E.5. "
                "Where a rank is under 1, the smallest value stands in."
            ),
        ),
        (_("Interval on the mean"), _("Student's t, two-sided, at 75 percent confidence.")),
        (
            _("Tolerance limit"),
            _(
                "The value at the largest rank r for which P(Binomial(n, 0.05) ≥ r) is at least "
                "0.75, with no interpolation (D1990 3.2.13). It needs 28 pieces. A piece that did "
                "not break counts at the stress that it survived."
            ),
        ),
        (
            _("Fitted distributions"),
            _(
                "Normal and lognormal limits are mean − K s, with K from the noncentral t. The "
                "Weibull fit has two parameters, by maximum likelihood. No distribution is chosen "
                "as the best: they are shown for comparison, and no design value rests on them."
            ),
        ),
        (
            _("Histogram classes"),
            _(
                "At most 500 psi for strengths and 100,000 psi for MOE. These widths are InGrade's "
                "own, and were not checked against Table 7 of D2915."
            ),
        ),
        (
            _("Grouping"),
            _(
                "At the 0.01 level: the Kruskal-Wallis test with ties, a Tukey-type comparison of "
                "the counts above the grand median, and the chi-square test with no continuity "
                "correction. These forms of the tests are InGrade's own choice."
            ),
        ),
        (
            _("Significant digits"),
            _(
                "Every step keeps about 15 digits, though the examples print six. A value is "
                "rounded only where a clause says so: the GQI, a value that a data check lowers, "
                "and the design value, whose ties go to the even step (D1990 5.1.3)."
            ),
        ),
    ]
    return Grid([_("Quantity"), _("Method")], rows, "lw")


def adjustments() -> Grid:
    rows = [
        (
            _("Loading"),
            "GTR-126 D.1",
            _("MOE goes to third-point loading at 17 to 1, read at the load points; E/G = 16."),
        ),
        (
            _("Grade quality"),
            "D1990 8.2, 8.3.1",
            _(
                "Failure codes give strength ratios (GTR-126 Appendix 2), whose 5th percentile is "
                "the GQI. A cell too far above its grade's GQI is scaled down, and none is raised."
            ),
        ),
        (
            _("Meter"),
            "GTR-126 D.4",
            _("An uncorrected reading is corrected for the pins, the temperature and the species."),
        ),
        (
            _("Temperature"),
            "D1990 8.3.2; GTR-126 D.5",
            _("MOR and MOE go to 73 °F. There is no model for UTS or UCS, which stay as tested."),
        ),
        (
            _("Moisture"),
            "D1990 8.3.3, A1",
            _(
                "Values go to 15 percent. A1.1 gives the model for 10 to 23 percent, and GTR-126 "
                "D.6 takes it down to 8, so moisture is held within 8 to 23. A change of over five "
                "points is reported."
            ),
        ),
        (_("Shrinkage"), "D1990 X1", _("Width and thickness go to 15 percent moisture.")),
        (
            _("Size"),
            "D1990 8.4.3",
            _(
                "Each strength goes from its own width and span to 7.25 by 144 in. A width outside "
                "3.5 to 9.25 in., for which the model was not verified, is reported. So is a "
                "tension gauge length outside 8 to 12 ft."
            ),
        ),
    ]
    return Grid([_("Adjustment"), _("Source"), _("What it does, and its limits")], rows, "llw")


def outline() -> str:
    return _(
        "The test results were taken to standard conditions and to the characteristic size "
        "(section 8). A tested strength's characteristic value is its tolerance limit, lowered "
        "where a cell's data check requires it; that of MOE is its mean (section 9). Where they "
        "apply, species were grouped (section 10), and untested properties and grades were "
        "estimated (9.5 and section 11). The values were then adjusted to each size, divided by "
        "the reduction factors and rounded (section 12)."
    )
