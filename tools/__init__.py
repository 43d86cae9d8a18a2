"""Commands for maintainers. CONTRIBUTING.md describes them."""
