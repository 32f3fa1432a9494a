"""A fish stock: its biology, recruitment, history and reference points."""
