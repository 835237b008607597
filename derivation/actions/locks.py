from ingrade.accounts.models import Organisation


def lock(agency: Organisation) -> None:
    """Until the transaction ends, nobody else changes or decides on the agency's data.

    These writes are few and short, and an approval must see every data set stand still.
    """
    Organisation.objects.select_for_update(no_key=True).get(pk=agency.pk)
