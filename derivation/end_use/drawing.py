"""Each value in service, as a share of the published one."""

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from derivation.display.drawings import BLUE, BROWN, GREY, INK, Canvas
from derivation.display.value_names import name_among
from ingrade.standards.end_use import InService

_LEFT, _RIGHT, _TOP, _ROW = 130, 500, 26, 27


def shares(found: InService) -> SafeString:
    own = {name: v.value / v.published for name, v in found.values.items() if v.published}
    bottom = _TOP + _ROW * len(own)
    canvas = Canvas(_("Values in service, as shares of those published"), 560, bottom + 6)
    scale = (_RIGHT - _LEFT) / max([1.25, *own.values()])
    for row, (name, share) in enumerate(own.items()):
        top, end = _TOP + _ROW * row + 4, _LEFT + scale * share
        canvas.text((_LEFT - 8, top + 14), name_among(name, found.values), "end")
        canvas.box((_LEFT, top), (end, top + 19), BROWN if share < 1 else BLUE)
        beyond = max(end, _LEFT + scale) + 6
        canvas.text((beyond, top + 14), f"{100 * share:.0f}\N{NO-BREAK SPACE}%", "start")
    canvas.line([(_LEFT + scale, _TOP - 5), (_LEFT + scale, bottom + 4)], INK, 1.5, "4 3")
    canvas.text((_LEFT + scale, _TOP - 10), _("Published"), colour=GREY)
    return canvas.svg()
