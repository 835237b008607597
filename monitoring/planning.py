"""What the planner's page and command share. It needs no database."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from derivation.commands.common import refuse
from ingrade.standards import d1990
from ingrade.tables import ReadOptions, read_table

SHEET_HEADER = ("Region", "Mill", "Production", "Pieces", "Visited", "Lots sampled", "Sampler")


@dataclass(frozen=True)
class Plan:
    """`needed` is the number of mills for the wanted `power`, by each test."""

    design: d1990.SamplingDesign
    simulation: d1990.Simulation
    power: float
    needed: dict[str, int | None]

    @property
    def rates(self) -> dict[str, d1990.SignalRates | None]:
        return {"wilcoxon": self.simulation.wilcoxon, "clustered": self.simulation.clustered}


def make_plan(design: d1990.SamplingDesign, power: float, runs: int, seed: int) -> Plan:
    needed = {
        name: d1990.mills_needed(design, power, clustered=name == "clustered")
        for name in ("wilcoxon", "clustered")
    }
    return Plan(design, d1990.simulate_rounds(design, runs=runs, seed=seed), power, needed)


def read_mills(source: Path | bytes, name: str, options: ReadOptions) -> list[d1990.Mill]:
    table = read_table(
        source,
        name=name,
        required=["mill", "production"],
        optional=["region"],
        quantities={"production": "number"},
        options=options,
    )
    names, regions, output = table.texts("mill"), table.texts("region"), table.floats("production")
    refuse(table, np.array([not mill for mill in names]), "mill", "The mill has no name.")
    refuse(table, ~(output >= 0), "production", "Give a production of zero or more.")
    blank = np.array([any(regions) and not region for region in regions])
    refuse(table, blank, "region", "The mill has no region, though others have.")
    return [d1990.Mill(*row) for row in zip(names, regions, output.tolist(), strict=True)]


def sheet_rows(draws: tuple[d1990.RegionDraw, ...], pieces: int) -> list[list[object]]:
    """The first four columns of the field sheet; the others are for the sampler's pen."""
    rows: list[list[object]] = []
    for draw in draws:
        rows += [[draw.region, mill.name, mill.production, pieces] for mill in draw.mills]
        rows += [
            [draw.region, mill.name, mill.production, f"reserve {place}"]
            for place, mill in enumerate(draw.reserves, 1)
        ]
    return rows


def field_sheet(draws: tuple[d1990.RegionDraw, ...], pieces: int, seed: int, kind: str) -> bytes:
    """`kind` is pdf or xlsx."""
    from ingrade.reports import Grid, Paragraph, Report, Sheet, SignOff, pdf, xlsx

    rows = sheet_rows(draws, pieces)
    shares = [[draw.region, f"{100 * draw.share:.1f} %", len(draw.mills)] for draw in draws]
    regions = ("Region", "Share of production", "Mills")
    if kind == "xlsx":
        blank = [[*row, None, None, None] for row in rows]
        drawn = Sheet(f"Regions, seed {seed}", regions, shares)
        return xlsx([Sheet("Field sheet", SHEET_HEADER, blank), drawn])
    shown = [[region, mill, f"{output:,.12g}", n, "", "", ""] for region, mill, output, n in rows]
    method = (
        f"Drawn with seed {seed} by InGrade's own method: mills go to regions in proportion to "
        "production, and a mill's chance in its region follows its production. Where a mill "
        "can't be sampled, take its region's reserves in order, and note why."
    )
    blocks = (
        Paragraph(method),
        Grid(regions, shares),
        Grid(SHEET_HEADER, shown, "llrrwww"),
        SignOff([("Sampled by", "", "")]),
    )
    subtitle = f"{sum(len(draw.mills) for draw in draws)} mills, {pieces} pieces from each"
    return pdf(Report(title="Field sheet", subtitle=subtitle, blocks=blocks))
