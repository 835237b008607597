"""Daily quality assurance and cumulative evaluation of structural composite lumber."""
