"""`ingrade fpl`: the seven programs of FPL-GTR-126 section E."""

import argparse

from derivation.commands.fpl import adjusting, design, nonpar, sratio
from ingrade.console import Output

_PROGRAMS = {
    "sratio": (sratio.add_arguments, sratio.run, "strength ratios from failure codes"),
    "tempadj": (adjusting.tempadj_arguments, adjusting.tempadj, "adjust for temperature"),
    "mcadj": (adjusting.mcadj_arguments, adjusting.mcadj, "adjust for moisture content"),
    "nonpar": (nonpar.add_arguments, nonpar.run, "a percentile, its limits and intervals"),
    "datacheck": (design.datacheck_arguments, design.datacheck, "the checks of 9.3 and 12.6"),
    "allfromr": (design.allfromr_arguments, design.allfromr, "Fb, Ft and Fc from MOR"),
    "edesign": (design.edesign_arguments, design.edesign, "design values of E"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    programs = parser.add_subparsers(dest="program", required=True, metavar="PROGRAM")
    for name, (add, _, about) in _PROGRAMS.items():
        program = programs.add_parser(name, help=about, description=about.capitalize())
        program.add_argument(
            "--json", action="store_true", default=argparse.SUPPRESS, help="print one JSON object"
        )
        add(program)


def run(args: argparse.Namespace) -> Output:
    return _PROGRAMS[args.program][1](args)
