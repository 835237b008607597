"""Drawings as SVG, the same in a page and in a PDF. They show what the library found."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

Point = tuple[float, float]

INK, GREY, PALE, BLUE, BROWN = "#17332a", "#47505c", "#c5cbd3", "#1b5e8a", "#a65c00"


@dataclass
class Canvas:
    """`about` is read out in its place. Numbers are kept as text, which no locale rewrites."""

    about: str
    width: int
    height: int
    paths: list[dict[str, str]] = field(default_factory=list)
    labels: list[dict[str, object]] = field(default_factory=list)

    def line(self, points: Iterable[Point], stroke: str, weight: float = 1, dash: str = "") -> None:
        self._path(points, "", fill="none", stroke=stroke, weight=f"{weight:g}", dash=dash)

    def area(self, points: Iterable[Point], fill: str, stroke: str = "none") -> None:
        self._path(points, "Z", fill=fill, stroke=stroke, weight="1")

    def box(self, corner: Point, opposite: Point, fill: str, stroke: str = "none") -> None:
        corners = [corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1])]
        self.area(corners, fill, stroke)

    def text(
        self, at: Point, text: object, anchor: str = "middle", colour: str = INK, bold: bool = False
    ) -> None:
        place = {"x": f"{at[0]:.1f}", "y": f"{at[1]:.1f}", "anchor": anchor}
        self.labels.append({**place, "text": text, "colour": colour, "bold": bold})

    def _path(self, points: Iterable[Point], end: str, **paint: str) -> None:
        self.paths.append(
            {"d": "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points) + end} | paint
        )

    def svg(self) -> SafeString:
        return render_to_string("derivation/drawing.svg", {"drawing": self})
