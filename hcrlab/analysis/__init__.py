"""What simulations tell us: statistics, and the tools that compare and tune rules."""
