"""The explorer: every test side by side, a stack turned into its sum, and the rule sheet."""
