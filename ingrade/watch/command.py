import argparse
import hashlib
import os
import sys
import time
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import platformdirs

from ingrade.standards import InputError
from ingrade.tables.cli import add_table_options, options_from
from ingrade.watch.folder import PATTERNS, Folder, Ledger
from ingrade.watch.server import Server
from ingrade.watch.watcher import Watcher, say

_LONGEST_WAIT = 60  # seconds


def parser_for(about: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ingrade watch", description=about)
    add = parser.add_argument
    add("folder", type=Path)
    add("--line", required=True, metavar="CODE")
    add("--server", default=os.environ.get("INGRADE_SERVER", ""), help="or set INGRADE_SERVER")
    add("--token-file", type=Path, help="holds an API token; or set INGRADE_TOKEN")
    add("--pattern", action="append", help="send only such files, as in 'line2-*.csv' (repeatable)")
    add(
        "--quiet",
        type=float,
        default=10,
        metavar="SECONDS",
        help="a file is finished when it has been unchanged for this long (default: 10)",
    )
    add(
        "--sitting",
        type=float,
        metavar="MINUTES",
        help="how long an unfinished last row or sample may wait (default: 30, or 0 with --once)",
    )
    add("--history", action="store_true", help="don't mail the alerts of old samples")
    add("--once", action="store_true", help="send what is there, and stop")
    add("--state", type=Path, help="the file that lists what has been sent")
    add_table_options(parser)
    return parser


def main(arguments: list[str], about: str) -> None:
    args = parser_for(about).parse_args(arguments)
    watcher = watcher_for(args)
    pause, failures = min(max(args.quiet / 5, 0.05), 2), 0
    if not args.once:
        say(f"Watching {args.folder} for {args.line}. Ctrl+C stops it.")
    with suppress(KeyboardInterrupt):
        while watcher.look() or not args.once:
            if args.once and watcher.trouble:
                sys.exit(1)
            failures = min(failures + 1, 10) if watcher.trouble else 0
            time.sleep(min(pause * 2**failures, _LONGEST_WAIT))
        if watcher.refused:
            raise InputError(f"Files that were refused: {watcher.refused}.")


def watcher_for(args: argparse.Namespace) -> Watcher:
    if not args.folder.is_dir():
        raise InputError(f"{args.folder} is not a folder.")
    if not 0 <= args.quiet <= 86_400:
        raise InputError("--quiet must be from 0 to 86400 seconds.")
    sitting = (0 if args.once else 30) if args.sitting is None else args.sitting
    if not 0 <= sitting <= 1440:
        raise InputError("--sitting must be from 0 to 1440 minutes.")
    try:
        token = (
            args.token_file.read_text("utf-8-sig")
            if args.token_file
            else os.environ.get("INGRADE_TOKEN", "")
        )
    except (OSError, UnicodeError):
        raise InputError(f"The token can't be read from {args.token_file}.") from None
    server = Server(args.server, token.strip(), args.line)
    said = asdict(options_from(args))
    fields = [("column", text) for text in said.pop("columns")]
    fields += [("where", text) for text in said.pop("where")]
    fields += [(name, value) for name, value in said.items() if value]
    fields += [("history", "true")] * args.history
    # With other options a refused file may be read, so they have a ledger of their own.
    key = hashlib.sha256(ascii([args.folder.resolve(), args.server, args.line, fields]).encode())
    state = (
        args.state or platformdirs.user_state_path("ingrade") / f"watch-{key.hexdigest()[:16]}.json"
    )
    folder = Folder(args.folder, args.pattern or PATTERNS, args.quiet)
    return Watcher(folder, server, Ledger(state), fields, sitting * 60)
