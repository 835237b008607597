"""What ./run does, with the standard library alone. On Windows: py scripts\\launch.py"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON, INGRADE = str(BIN / "python"), str(BIN / "ingrade")
LEFT_OUT = {
    "browser": "they need Chromium",
    "production": "they need PostgreSQL and Redis",
    "package": "they download packages",
    "slow": "they take minutes together",
}


def main(args: list[str]) -> None:
    # Containers often set this, and then every process compiles the whole project again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if args[:1] == ["test"]:
        set_up()
        test(args[1:])
    parser = argparse.ArgumentParser(
        prog="./run",
        usage="./run [--port N]\n       ./run test [pytest's options]",
        description="Set up .venv, then serve the demo on 127.0.0.1 or run the tests.",
    )
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="by default 8000")
    port = parser.parse_args(args).port
    if not 1 <= port <= 65535:
        parser.error("--port must be from 1 to 65535")
    set_up()
    serve_demo(port)


def set_up() -> None:
    # An environment holds absolute paths, so one that has moved is made again.
    made, installed = VENV / "made-in", VENV / "installed-from"
    if read(made) != str(ROOT) or not shutil.which(PYTHON):
        say(f"Making {VENV} ...")
        venv.create(VENV, clear=made.exists(), symlinks=os.name != "nt", with_pip=True)
        made.write_text(str(ROOT), encoding="utf-8")
    sources = [ROOT / "requirements.txt", ROOT / "pyproject.toml"]
    digest = hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()
    if read(installed) != digest:
        say("Installing the requirements ...")
        install("--requirement", "requirements.txt", "--editable", ".[test]")
        installed.write_text(digest)


def install(*what: str) -> None:
    """With uv, which is quicker. It doesn't read pip's settings, so pip may succeed after it."""
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if not find_uv():
        subprocess.run([*pip, "--only-binary=:all:", "--retries=1", "uv"], capture_output=True)
    if uv := find_uv():
        command = [uv, "pip", "install", "--quiet", "--compile-bytecode", "--python", str(VENV)]
        if subprocess.run([*command, *what], cwd=ROOT).returncode == 0:
            return
        say("uv failed, so trying pip ...")
    if subprocess.run([*pip, *what], cwd=ROOT).returncode:
        fail("The requirements can't be installed; pip's reason is above.")


def find_uv() -> str | None:
    return shutil.which(str(BIN / "uv")) or shutil.which("uv")


def test(options: list[str]) -> NoReturn:
    if data := os.environ.get("INGRADE_REFERENCE_DATA"):
        os.environ["INGRADE_REFERENCE_DATA"] = str(Path(data).resolve())
    os.chdir(ROOT)
    if not any(option.startswith("-m") for option in options):
        for marker, reason in LEFT_OUT.items():
            say(f"Skipping the {marker} tests: {reason}.")
        options = ["-m", " and ".join(f"not {marker}" for marker in LEFT_OUT), *options]
    workers = ["-n", "auto", "--maxprocesses=4", "--dist", "worksteal"]
    become(PYTHON, "-m", "pytest", "-q", *workers, *options)


def serve_demo(port: int) -> NoReturn:
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
        if os.environ.pop(name, None):
            say(f"The demo doesn't use {name}.")
    folder = Path(os.environ.get("INGRADE_DATA") or ROOT / ".demo").expanduser().resolve()
    os.environ["INGRADE_DATA"] = str(folder)
    print(demo_logins(folder))
    print(f"The demo is kept in {folder}; delete that folder to start afresh.")
    print(f"To use {INGRADE} on it, set INGRADE_DATA to that folder.\n")
    become(INGRADE, "serve", "--port", str(port))


def demo_logins(folder: Path) -> str:
    """Fill the demo if need be. The file of logins also marks the database as a demo."""
    logins, has_database = folder / "demo-logins.txt", (folder / "ingrade.sqlite3").exists()
    if has_database and not logins.exists():
        fail(
            f"{folder} holds a database that ./run didn't make, so it was left alone. "
            f"Serve it with `{INGRADE} serve`, or set INGRADE_DATA to a new folder for the demo."
        )
    if not (has_database and read(logins)):
        say("Simulating the demo's plants ...")
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            logins.touch(mode=0o600)
        except OSError as error:
            fail(f"INGRADE_DATA: can't use {folder}: {error.strerror}.")
        with logins.open("wb") as file:
            in_utf8 = os.environ | {"PYTHONIOENCODING": "utf-8"}
            if subprocess.run([INGRADE, "demo"], stdout=file, env=in_utf8).returncode:
                fail(f"The demo couldn't be made in {folder}.")
    return read(logins)


def become(*command: str) -> NoReturn:
    """Replace this process, so that a signal reaches the command. Windows can't."""
    sys.stdout.flush()
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8") if path.exists() else ""


def say(message: str) -> None:
    print(message, flush=True)


def fail(message: str) -> NoReturn:
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(2)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
