"""Checks on users' text, the same whichever way it arrives."""

import re

from django.utils.translation import gettext as _

from ingrade.standards import InputError

# PostgreSQL can't store NUL, and no encoding can store half of a surrogate pair.
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def clean_text(text: str, field: str, most: int, *, required: bool = False) -> str:
    text = text.strip()
    if required and not text:
        raise InputError(_("This can't be left empty."), field=field)
    if len(text) > most:
        raise InputError(_("This is over %(most)d characters.") % {"most": most}, field=field)
    require_text(text, field)
    return text


def require_text(text: str, field: str) -> None:
    if _UNSTORABLE.search(text):
        raise InputError(_("This holds a character that is not text."), field=field)
