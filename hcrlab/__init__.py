"""Explore fisheries harvest control rules."""
