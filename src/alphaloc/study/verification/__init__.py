"""Compare a run of the study with the reference numbers. docs/verifying.md describes it.

`runs` finds a run and its reference, `differences` compares one table within the `tolerance`,
`outcome` does so for all tables, and `wording` puts that into words.
"""
