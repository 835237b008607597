import hashlib
import json
import shutil
import threading
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import call_command
from django.core.management.commands import migrate
from django.db import IntegrityError, connection

from ingrade.accounts.models import Organisation, User
from ingrade.audit.models import Event
from ingrade.backups import rows
from ingrade.backups.models import Backup
from ingrade.facts import files
from ingrade.jobs.models import Job
from qc.models import Sample
from tests.cast import browser_of
from tests.qc.mill import Mill, shift

AWKWARD = 'Sci\u00e9rie "\u5317" \\N\t\r\n\u2028=SUM(A1)'


def everything():
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values_list())
        for model in apps.get_models()
        if model._meta.label not in ("backups.Backup", "sessions.Session")
    }


def rewritten(source, target, changes, *, checksums=True):
    """A copy of a backup. `changes` has a function of the content for each member to change."""
    with ZipFile(source) as old:
        members = {name: old.read(name) for name in old.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    manifest |= changes.pop("manifest", {})
    for name, change in changes.items():
        members[name] = change(members[name])
        if checksums:
            manifest["sha256"][name] = hashlib.sha256(members[name]).hexdigest()
    with ZipFile(target, "w") as new:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            new.writestr(name, content)
    return target


@pytest.mark.django_db(transaction=True)
@pytest.mark.slow
def test_an_older_backup_restores_whole_or_not_at_all(cast, ingrade, settings, tmp_path):
    mill, path = Mill(cast), tmp_path / "mill.ingrade"
    mill.test(shift(0) + timedelta(microseconds=123_457), note=AWKWARD)
    Job.objects.create(kind="odd", arguments={"none": None, "tenth": 0.1, "big": 2**70})
    letter = files.keep(b"\x00\xff a letter")
    browser_of(cast.operator)
    before = everything()
    call_command(migrate.Command(), "backups", "zero", verbosity=0)
    assert ingrade("backup", path).code == 0
    assert "isn't empty" in ingrade("restore", path).err

    call_command("flush", interactive=False)
    shutil.rmtree(settings.DATA_FOLDER)
    empty = everything()
    orphans = {"tables/qc_sample.jsonl": lambda text: text.replace(b"[", b"[9", 1)}
    refused = ingrade("restore", rewritten(path, tmp_path / "orphans", orphans))
    assert (refused.code, "don't fit together" in refused.err) == (2, True)
    assert (everything(), files.kept()) == (empty, [])

    settings.SECRET_KEY = "another"
    restored = ingrade("restore", path)
    assert (restored.code, "another secret key" in restored.err) == (0, True), restored.err
    after = everything()
    added_forward = "contenttypes.ContentType"
    assert set(after.pop(added_forward)) >= set(before.pop(added_forward))
    assert after == before
    assert files.path_of(letter).read_bytes() == b"\x00\xff a letter"
    assert not apps.get_model("sessions.Session").objects.exists()
    assert not Backup.objects.exists()  # its table came with the forward migration
    assert mill.test(shift(1)).pk > Sample.objects.earliest("pk").pk
    with pytest.raises(IntegrityError, match="is a fact"):
        Event.objects.update(action="nothing")


@pytest.mark.django_db(transaction=True)
def test_a_backup_is_of_one_moment_and_makes_no_writer_wait(cast, ingrade, monkeypatch, tmp_path):
    dumped = rows.dumped

    def write():
        Organisation.objects.create(name=f"Late {Organisation.objects.count()}", kind="company")
        connection.close()

    def dumped_while_others_write(model):
        if model._meta.db_table == "accounts_organisation":
            writer = threading.Thread(target=write)
            writer.start()
            writer.join()
        return dumped(model)

    monkeypatch.setattr(rows, "dumped", dumped_while_others_write)
    assert ingrade("backup", tmp_path / "b").code == 0

    with ZipFile(tmp_path / "b") as backup:
        assert len(backup.read("tables/accounts_organisation.jsonl").splitlines()) == 5
    assert Organisation.objects.count() == 6
    run = Backup.objects.written().get()
    assert (run.cause, run.size) == ("command", (tmp_path / "b").stat().st_size)


def test_a_damaged_or_newer_backup_is_refused(cast, ingrade, tmp_path):
    path, users = tmp_path / "good", "tables/accounts_user.jsonl"
    ingrade("backup", path)
    whole = path.read_bytes()
    (tmp_path / "short").write_bytes(whole[: len(whole) // 2])
    (tmp_path / "flipped").write_bytes(whole[:900] + bytes(400) + whole[1300:])

    def copy(name, changes, **options):
        return rewritten(path, tmp_path / name, changes, **options)

    for file, cause in [
        (tmp_path / "absent", "No such file"),
        (tmp_path / "short", "was cut short"),
        (tmp_path / "flipped", "doesn't match its checksum"),
        (copy("edited", {users: bytes.upper}, checksums=False), f"{users} is missing, or doesn't"),
        (copy("unlisted", {"manifest": {"sha256": {}}}), "it and its manifest disagree"),
        (copy("format", {"manifest": {"format": 2, "tables": 0}}), "from a newer InGrade"),
        (copy("version", {"manifest": {"version": "99.0"}}), "from a newer InGrade (99.0)"),
        (copy("schema", {"manifest": {"migrations": [["qc", "9999_x"]]}}), "from a newer InGrade"),
    ]:
        refused = ingrade("restore", file)
        assert (refused.code, cause in refused.err) == (2, True), refused.err
    assert User.objects.count() == 8


def test_a_backup_that_cannot_be_written_is_recorded_and_replaces_nothing(cast, ingrade, tmp_path):
    ZipFile(tmp_path / "tests.xlsx", "w").close()
    workbook = (tmp_path / "tests.xlsx").read_bytes()
    assert "is not a backup" in ingrade("backup", tmp_path / "tests.xlsx").err
    assert (tmp_path / "tests.xlsx").read_bytes() == workbook

    failed = ingrade("backup", tmp_path / "absent/b")
    assert (failed.code, failed.err) == (2, f"Error: {Backup.objects.get().error}\n")
    assert not Backup.objects.written().exists()
