"""Control charts for any measured quantity, and their run lengths."""

from ingrade.standards.charts.run_length import cusum_limit, cusum_run_length

__all__ = ["cusum_limit", "cusum_run_length"]
