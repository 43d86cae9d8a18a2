# The order of the site's pages, named from the repository's root.
root: README
subtrees:
  - caption: Tutorials
    entries:
      - file: docs/tutorial
      - file: docs/heart
      - file: docs/gait
      - file: docs/eeg
      - file: docs/climate
      - file: docs/finance
  - caption: How-to guides
    entries:
      - file: docs/python
      - file: docs/files
      - file: docs/preparation
      - file: docs/groups
      - file: docs/maps
      - file: docs/multifractal
      - file: docs/cross
      - file: docs/planning
      - file: docs/recipes
      - file: docs/running
      - file: docs/verifying
      - file: docs/cluster
      - file: docs/add-a-method
      - file: docs/experiments
      - file: docs/upgrading
      - file: CONTRIBUTING
  - caption: Explanation
    entries:
      - file: docs/methods
      - file: docs/choosing
      - file: docs/estimator
      - file: docs/long-memory
      - file: docs/other-tools
      - file: docs/reproduction
      - file: figures/README
      - file: docs/theory
      - file: docs/kernels
      - file: docs/architecture
  - caption: Reference
    entries:
      - file: docs/options
      - file: docs/api
      - file: docs/reference
      - file: docs/cache
      - file: docs/performance
      - file: docs/glossary
      - file: docs/sources
