"""Lessons, the glossary and the game, without their pages."""
