"""D1990 worked a second time from the printed equations, in plain loops, for one species."""

import math
from statistics import NormalDist, fmean

WIDTHS = {"2x4": 3.5, "2x6": 5.5, "2x8": 7.25, "2x10": 9.25, "2x12": 11.25}


def fifth(values):
    values, rank = sorted(values), 0.05 * (len(values) + 1)
    low = int(rank)
    return values[low - 1] + (rank - low) * (values[low] - values[low - 1])


def upper_limit(values):
    n = len(values)
    rank = 0.05 * (n + 1) + NormalDist().inv_cdf(0.875) * math.sqrt(0.0475 * (n + 2))
    return sorted(values)[math.ceil(rank) - 1]


def tolerance_limit(values):
    n, rank, below = len(values), 0, 0
    while (below := below + math.comb(n, rank) * 0.05**rank * 0.95 ** (n - rank)) <= 0.25:
        rank += 1
    return sorted(values)[rank - 1]


def edge_knot_ratio(row):
    knot, face = int(row["failure_code"][3:]) / 16 - 1 / 24, row["width"]
    ratio = 100 * (1 - knot / (face + (0.375 if face < 6 else 0.5))) ** 2
    return ratio if ratio >= 45 else 100 * (1 - knot / face) ** 2


def standard(row, factor):
    """MOR and MOE at 73 °F and 15 %, and the width at 15 %."""
    t, m = row["temperature"], row["moisture"]
    green = min(max((m - 12) / 11, 0), 1)
    change = max(56.8904 - 1.56207 * t + 0.007154281 * t * t, 0) * (t < 46) * green
    mor = row["mor"] * factor / (1 + change * (0.6 if row["grade"] == "SS" else 1) / 100)
    change = max(27.91398 - 0.613821 * t, 0) * (t < 45) * green
    change += max(4.843212 - 0.113983 * t, 0) * (t < 42) * (1 - green)
    moe = row["moe"] * (1 + 17.28 * (row["width"] / row["span"]) ** 2) / (1 + 17.28 / 289)
    moe *= factor / (1 + change / 100)
    held = min(max(m, 8), 23)
    if mor > 2415:
        mor += (mor - 2415) / (40 - held) * (held - 15)
    moe *= (1.857 - 0.0237 * 15) / (1.857 - 0.0237 * held)
    return mor, moe, row["width"] * (93.969 + 0.215 * 15) / (93.969 + 0.215 * min(m, 28))


def to_2x8(width, length):
    return (width / 7.25) ** 0.29 * (length / 144) ** 0.14


def grade_from_tests(rows, assigned):
    cells = {}
    for row in rows:
        cells.setdefault((row["size"], row["span"]), []).append(row)
    gqi = {key: round(fifth([*map(edge_knot_ratio, own)]), 1) for key, own in cells.items()}
    allowed = assigned + (5 if fmean(gqi.values()) > assigned + 5 else 7)
    pooled, stiffness, limits = [], [], []
    for (size, span), own in cells.items():
        factor = (assigned + 5) / gqi[size, span] if gqi[size, span] > allowed else 1
        mor, moe, widths = zip(*(standard(row, factor) for row in own), strict=True)
        pooled += [value * to_2x8(width, span) for value, width in zip(mor, widths, strict=True)]
        stiffness += moe
        most = min(upper_limit(mor), fifth(mor) + 100, fifth(mor) * 1.05)
        limits.append(most * to_2x8(WIDTHS[size], span))
    r = tolerance_limit(pooled)
    r = math.floor(min(limits)) if r > min(limits) else r
    c = (1.55 - 0.32 * r / 1000 + 0.022 * (r / 1000) ** 2) * r
    return {"mor": r, "uts": 0.45 * r, "ucs": c, "moe": fmean(stiffness)}


def characteristic_values(rows):
    ss, no2 = (
        grade_from_tests([row for row in rows if row["grade"] == grade], assigned)
        for grade, assigned in (("SS", 65), ("No.2", 45))
    )
    values = {"SS": ss, "No.2": no2}
    middle, gap = (ss["mor"] + no2["mor"]) / 2 * 0.85, ss["ucs"] - no2["ucs"]
    c1, e1 = 0.95 * (10 / 17 * gap + no2["ucs"]), (ss["moe"] + no2["moe"]) / 2
    values["No.1"] = {"mor": middle, "uts": 0.45 * middle, "ucs": c1, "moe": e1}
    for grade, ratio, c in (
        ("No.3", 26, 30 / 52 * no2["ucs"]),
        ("Stud", 26, 30 / 52 * no2["ucs"]),
        ("Construction", 34, 4 / 17 * gap + no2["ucs"]),
        ("Standard", 19, 46 / 52 * no2["ucs"]),
        ("Utility", 9, 30 / 52 * no2["ucs"]),
    ):
        r, e = ratio / 45 * no2["mor"], (0.8 + 0.2 * (ratio - 9) / 36) * no2["moe"]
        values[grade] = {"mor": r, "uts": 0.45 * r, "ucs": c, "moe": e}
    return values


def design_values(value, size, length):
    def rounded(stress):
        step = 50 if stress >= 1000 else 25
        return round(stress / step) * step

    width = WIDTHS[size]
    return {
        "fb": rounded(value["mor"] / to_2x8(width, length) / 2.1),
        "ft": rounded(value["uts"] / to_2x8(width, length) / 2.1),
        "fc": rounded(value["ucs"] * (7.25 / width) ** 0.13 / 1.9),
        "e": round(value["moe"] * 1.024122, -5),
    }
