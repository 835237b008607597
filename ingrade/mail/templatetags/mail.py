from typing import Any

from django import template

from ingrade.mail.models import Message
from ingrade.mail.outbox import is_on

register = template.Library()


@register.inclusion_tag("mail/notice.html", takes_context=True)
def mail_notice(context: template.Context) -> dict[str, Any]:
    """Says so when no mail can reach this user. For every page that promises mail."""
    return {"is_on": is_on(), "user": context.get("user")}


@register.inclusion_tag("mail/state.html")
def mail_state(message: Message) -> dict[str, Any]:
    return {"message": message}
