import json
import logging
import sys

import pytest

from config.logs import Formatter


@pytest.mark.parametrize("as_json", [True, False])
@pytest.mark.parametrize(
    ("text", "clean"),
    [
        ("GET /join/a-B_9/ 500", "GET /join/[hidden]/ 500"),
        ("/password/12/cz1-0f3e/", "/password/12/[hidden]/"),
        ("/welcome/ImZp:1tQ%3Ax-y/", "/welcome/[hidden]/"),
        ("?next=%2Fjoin%2Fabc&x=1", "?next=%2Fjoin%2F[hidden]&x=1"),
        ("callback/?code=abc&state=def", "callback/?code=[hidden]&state=[hidden]"),
        (f"token ig_{'0f' * 24} refused", "token ig_[hidden] refused"),
        ("redis://:p@ss@cache:6379/0", "redis://:[hidden]@cache:6379/0"),
        ("535 mail/password is wrong", "535 [hidden] is wrong"),
        ("key the-secret-key", "key [hidden]"),
        ("POST /setup/users/3/password/ 302", "POST /setup/users/3/password/ 302"),
    ],
)
def test_secrets_leave_the_message_the_fields_and_the_traceback(monkeypatch, as_json, text, clean):
    monkeypatch.setenv("EMAIL_URL", "smtps://qc:mail%2Fpassword@mail.example.org")
    try:
        raise ValueError(text)
    except ValueError:
        record = {"msg": "%s", "args": (text,), "exc_info": sys.exc_info(), "levelname": "ERROR"}
    record |= {"fields": {"path": text}, "request": text}

    line = Formatter("the-secret-key", as_json).format(logging.makeLogRecord(record))

    assert line.count(clean) == (3 if as_json else 2)
    assert text == clean or text not in line
    assert not as_json or json.loads(line)["message"] == clean
