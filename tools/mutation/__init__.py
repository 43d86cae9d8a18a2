"""`make mutants`: put one error at a time into the paper's path, and see whether a test fails."""
