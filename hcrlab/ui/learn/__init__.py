"""The Learn page: lessons, the game and the glossary."""
