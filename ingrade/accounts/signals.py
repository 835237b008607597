from django.dispatch import Signal

# Sent with `plant`, as it still is, inside the transaction that changes its time zone or shifts.
calendar_changing = Signal()
