"""Workshop: a room of people, each designing a rule, and a projector that shows them all."""
