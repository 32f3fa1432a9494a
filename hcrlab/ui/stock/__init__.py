"""The Stock page: the present stock, and the ways to bring in another."""
