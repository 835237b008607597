from typing import Any

from django.core.management.commands import migrate

from ingrade.backups import automatic
from ingrade.backups.models import Backup
from ingrade.facts.schema import Schema
from ingrade.standards import InputError


class Command(migrate.Command):
    help = "Migrate the database, unless it is from a newer version. SQLite is first backed up."

    def handle(self, *args: Any, **options: Any) -> None:
        if options["migration_name"]:  # going back drops tables, and the test results in them
            raise InputError(
                "InGrade migrates only forward, to this version. To go back, restore a backup "
                "from before the upgrade into an empty database."
            )
        schema, run = Schema(), None
        schema.refuse_if_newer()
        only_looks = options["plan"] or options["check_unapplied"]
        if automatic.is_embedded() and schema.applied and schema.is_behind and not only_looks:
            run = automatic.take(Backup.Cause.UPGRADE)
            if run.error:
                raise InputError(f"{run.error} The database was not upgraded.")
            self.stderr.write(f"Backed up to {run.path} before upgrading.", style_func=str)
        super().handle(*args, **options)
        if run and not Schema().is_behind:
            run.save()
