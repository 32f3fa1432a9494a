"""The Compare page: kept rules side by side, tuning, maps, stress tests and the report."""
