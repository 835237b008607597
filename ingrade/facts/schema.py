"""How a database's migrations stand against this version's."""

from collections.abc import Collection, Iterable

from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from ingrade import __version__
from ingrade.standards import InputError

Migration = tuple[str, str]


class Schema:
    def __init__(self) -> None:
        self.executor = MigrationExecutor(connection)
        self.loader = self.executor.loader
        self.applied: list[Migration] = sorted(self.loader.applied_migrations)

    @property
    def is_behind(self) -> bool:
        return bool(self.executor.migration_plan(self.loader.graph.leaf_nodes()))

    def unknown(self, migrations: Iterable[Migration]) -> list[str]:
        known = set(self.loader.disk_migrations)
        for squashed in self.loader.replacements.values():
            known.update(squashed.replaces)
        return [f"{app}.{name}" for app, name in migrations if (app, name) not in known]

    def refuse_if_newer(self) -> None:
        if unknown := self.unknown(self.applied):
            raise InputError(
                f"The database is from a newer version of InGrade than this one, {__version__}: it "
                f"has the migration {unknown[0]}. Nothing was changed. Install that version again, "
                "or restore a backup from before the upgrade into an empty database."
            )

    def require_current(self) -> None:
        self.refuse_if_newer()
        if self.is_behind:
            raise InputError(
                "The database is empty or from an older version. Check INGRADE_DATA or "
                "DATABASE_URL, or run `ingrade migrate`."
            )

    def build(self, migrations: Collection[Migration]) -> None:
        """Apply these alone, to a database with no tables. It adds no triggers."""
        newest = self.loader.graph.leaf_nodes()
        plan = self.executor.migration_plan(newest)
        self.executor.migrate(
            newest, [(m, b) for m, b in plan if (m.app_label, m.name) in migrations]
        )

    def models(self) -> Apps:
        """The models as the database has them, which may be older than the code's."""
        nodes = [migration for migration in self.applied if migration in self.loader.graph.nodes]
        return self.loader.project_state(nodes).apps
