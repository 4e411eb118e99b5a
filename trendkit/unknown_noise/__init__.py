"""Regression when the noise is unknown: fit under every candidate noise, and average.

Read `prior` and `plain` first. Between them they hold the whole method. The other modules give the
same numbers quickly, and add seasons, covariates and long records.
"""
