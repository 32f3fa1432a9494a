"""Workshop rooms: who may do what, and where it is stored."""
