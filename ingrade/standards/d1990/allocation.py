"""Drawing the mills of a round at random, in proportion to production. InGrade's own method."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from ingrade.standards.errors import InputError

_RESERVES = 2


@dataclass(frozen=True)
class Mill:
    name: str
    region: str
    production: float


@dataclass(frozen=True)
class RegionDraw:
    """`share` is of all production. `reserves` stand in, in order, for a mill that can't serve."""

    region: str
    share: float
    mills: tuple[Mill, ...]
    reserves: tuple[Mill, ...]


def allocate_mills(mills: Sequence[Mill], count: int, seed: int) -> tuple[RegionDraw, ...]:
    """Share `count` among the regions, then draw in each with a chance that follows production.

    The same list and seed give the same draw, whatever the order of the list.
    """
    for mill in mills:
        if not mill.name or not 0 <= mill.production < math.inf:
            cause = f"The mill {mill.name!r} needs a name, and a production of zero or more."
            raise InputError(cause, field="production")
    if twice := [name for name, n in Counter(mill.name for mill in mills).items() if n > 1]:
        raise InputError(f"The mill {twice[0]!r} is listed twice.", field="production")
    regions: dict[str, list[Mill]] = defaultdict(list)
    for mill in sorted(mills, key=lambda mill: (mill.region, mill.name)):
        if mill.production:
            regions[mill.region].append(mill)
    if not 1 <= count <= (producing := sum(map(len, regions.values()))):
        cause = f"{count} mills can't be drawn from the {producing} that have any production."
        raise InputError(cause, field="mills")
    output = {region: sum(mill.production for mill in own) for region, own in regions.items()}
    seats = dict.fromkeys(regions, 0)
    for _ in range(count):  # Sainte-Laguë, which favours neither large regions nor small
        has_room = (region for region in regions if seats[region] < len(regions[region]))
        seats[max(has_room, key=lambda region: output[region] / (2 * seats[region] + 1))] += 1
    # Python promises the same `random()` for a seed in every version, so a draw can be audited.
    random, draws = Random(seed), []
    for region, own in regions.items():
        shuffled = sorted(own, key=lambda mill: random.random())
        drawn = _systematic(shuffled, seats[region], random.random())
        rest = [mill for mill in own if mill not in drawn]
        rest.sort(key=lambda mill: -math.log1p(-random.random()) / mill.production)
        chosen = tuple(mill for mill in own if mill in drawn)
        share = output[region] / sum(output.values())
        draws.append(RegionDraw(region, share, chosen, tuple(rest[:_RESERVES] if chosen else ())))
    return tuple(draws)


def _systematic(mills: list[Mill], count: int, start: float) -> set[Mill]:
    """Equal steps along the summed production. A mill as large as a step is always drawn."""
    if not count:
        return set()
    step = sum(mill.production for mill in mills) / count
    if certain := {mill for mill in mills if mill.production >= step * (1 - 1e-12)}:
        rest = [mill for mill in mills if mill not in certain]
        return certain | _systematic(rest, count - len(certain), start)
    drawn: set[Mill] = set()
    reached = 0.0
    for mill in mills:
        reached += mill.production
        if reached > (start + len(drawn)) * step and len(drawn) < count:
            drawn.add(mill)
    return drawn
