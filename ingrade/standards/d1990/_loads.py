from ingrade.standards.d1990.loads import fill_from_loads, with_results  # noqa: F401
