"""An archive as a ZIP file with a manifest, and back."""

import hashlib
import io
import zipfile
import zlib
from pathlib import Path
from typing import Literal

from django.utils import timezone
from pydantic import AwareDatetime, BaseModel, ValidationError

from ingrade import __version__
from ingrade.accounts.models import Organisation
from ingrade.archives.contents import Archive
from ingrade.audit.chain import chain_head
from ingrade.standards import InputError

MANIFEST, README = "manifest.json", "README.txt"
FORMAT = 1
MOST_BYTES = 2**30
_README = """\
{title}

An archive from InGrade {version}. The CSV files hold the test results as they were entered,
options.json the choices that the calculation rests on, and the files named results what it gave,
in psi and inches unless a unit is given. Times are in UTC.

To recompute it, with no database: ingrade verify THIS-FILE.zip

Text that begins with =, +, -, @, a space or an apostrophe has an apostrophe put before it, so that
no spreadsheet runs it. Saving a file from a spreadsheet will change it.
"""


class Heading(BaseModel):
    """The part that every format, earlier or later, begins with."""

    kind: Literal["ingrade-archive"]
    format: int
    version: str


class Head(BaseModel):
    organisation: str
    event: int
    hash: str


class Manifest(Heading):
    of: str
    title: str
    exported_at: AwareDatetime
    chain: Head
    sha256: dict[str, str]  # of every other member


def checksums(archive: Archive) -> dict[str, str]:
    return {
        name: hashlib.sha256(archive.members[name]).hexdigest() for name in sorted(archive.members)
    }


def fingerprint(archive: Archive) -> str:
    """The same for every export of a record, until the record or InGrade's version changes."""
    listed = "".join(f"{digest}  {name}\n" for name, digest in checksums(archive).items())
    return hashlib.sha256(listed.encode(errors="replace")).hexdigest()


def packed(archive: Archive, owner: Organisation) -> bytes:
    archive.members[README] = _README.format(title=archive.title, version=__version__).encode()
    head = chain_head(owner)
    manifest = Manifest(
        kind="ingrade-archive",
        format=FORMAT,
        version=__version__,
        of=archive.kind,
        title=archive.title,
        exported_at=timezone.now(),
        chain=Head(organisation=owner.name, event=head.sequence, hash=head.hash),
        sha256=checksums(archive),
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr(MANIFEST, manifest.model_dump_json(indent=1))
        for name, member in archive.members.items():
            file.writestr(name, member)
    return content.getvalue()


def unpacked(path: Path) -> tuple[Archive, Manifest]:
    """From the ZIP file, or from a folder that it was unpacked into."""
    members = _members(path)
    text = members.pop(MANIFEST)
    try:
        heading = Heading.model_validate_json(text)
        if heading.format > FORMAT:
            raise InputError(f"{path} is from a newer InGrade ({heading.version}). Use that one.")
        manifest = Manifest.model_validate_json(text)
    except ValidationError:
        raise _not_one(path) from None
    return Archive(manifest.of, manifest.title, members), manifest


def _not_one(path: Path) -> InputError:
    return InputError(
        f"{path} is not an InGrade archive, or its {MANIFEST} is damaged. "
        "To check a backup, restore it and run `ingrade verify` alone."
    )


def _members(path: Path) -> dict[str, bytes]:
    try:
        if path.is_dir():
            sizes = {each.name: each.stat().st_size for each in path.iterdir() if each.is_file()}
            _admit(path, sizes)
            return {name: (path / name).read_bytes() for name in sizes}
        with zipfile.ZipFile(path) as file:
            listed = [each for each in file.infolist() if not each.is_dir()]
            if len({each.filename for each in listed}) < len(listed):
                raise InputError(f"{path} has two files of one name.")
            _admit(path, {each.filename: each.file_size for each in listed})
            return {each.filename: file.read(each) for each in listed}
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}.") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"{path} is not an archive that can be read: {error}.") from None


def _admit(path: Path, sizes: dict[str, int]) -> None:
    if MANIFEST not in sizes:
        raise _not_one(path)
    if sum(sizes.values()) > MOST_BYTES:
        raise InputError(f"{path} unpacks to over 1 GB. Export a shorter period.")
