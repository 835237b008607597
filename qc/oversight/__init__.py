"""What the dashboards show of daily QC."""
