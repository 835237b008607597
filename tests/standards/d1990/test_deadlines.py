from datetime import date

from ingrade.standards.d1990 import Deadline, Submission, review_deadline

LEAP = date(2024, 2, 29)


def test_a_cycle_from_29_february_is_never_longer_than_its_years():
    assert [review_deadline(LEAP, years, 500).due for years in (4, 5)] == [
        date(2028, 2, 29),
        date(2029, 2, 28),
    ]


def test_only_a_destructive_submission_counts_for_a_large_species():
    stiffness = [Submission(date(2025, 1, 1), False, date(2025, 3, 1))]
    starts = [review_deadline(LEAP, 5, mmbf, stiffness).starts for mmbf in (1000, 1001, None)]
    assert starts == [date(2025, 3, 1), LEAP, LEAP]


def test_a_returned_submission_does_not_meet_the_following_cycle():
    day = date(2028, 5, 1)
    sent = [Submission(day, True), Submission(day, True, day)]
    assert review_deadline(LEAP, 5, 2000, sent[:1]).met_on == day
    assert review_deadline(LEAP, 5, 2000, sent) == Deadline(day, date(2033, 5, 1))


def test_no_approval_gives_no_deadline():
    assert review_deadline(None, 5, 2000) is None
