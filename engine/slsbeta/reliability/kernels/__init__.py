"""A numpy formula in; a faster function that gives the same values out.

`tracing` records the formula, `program` orders its steps, and `interpreter`, written with `machine_code`, runs them.
"""
