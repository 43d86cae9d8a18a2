"""Figures. They draw what the cache holds and compute no science."""
