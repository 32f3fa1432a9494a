"""Assessment files in, an Assessment out; and from that, with the user's answers, a Stock."""
