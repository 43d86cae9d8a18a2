"""Commands for maintainers. CONTRIBUTING.md and docs/verifying.md describe them."""
