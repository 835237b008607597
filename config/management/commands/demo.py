from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.db import transaction

from config.demo.design_values import create_design_values
from config.demo.logs import create_log_grades
from config.demo.machine_graded import create_lines
from config.demo.monitoring import create_programs
from config.demo.people import create_cast
from config.demo.quantities import create_quantities
from config.demo.reports import create_reports
from config.demo.scl_lines import create_scl_lines
from ingrade.accounts.models import Organisation, User
from ingrade.console import columns
from ingrade.jobs.models import Job
from ingrade.jobs.runner import run_next
from ingrade.standards import InputError


class Command(BaseCommand):
    help = "Fill an empty database with simulated plants, and print the logins."

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        settings.MAIL_SERVER = None  # the demo's alerts are a simulated past
        # One transaction, so that an interrupted demo leaves the database empty.
        with transaction.atomic():
            if User.objects.exists() or Organisation.objects.exists():
                raise InputError("The database isn't empty, so the demo wasn't added.")
            cast = create_cast()
            create_lines(cast)
            create_quantities(cast)
            create_design_values(cast)
            create_log_grades(cast)
            create_programs(cast)
            create_scl_lines(cast)
            while run_next(Job.objects.all()):
                pass
            create_reports(cast)
        self.stdout.write("The demo's plants, people and tests are simulated. Log in as:\n\n")
        self.stdout.write(columns([("User", "Password", "Role"), *cast.logins], "<<<"))
