"""A simulated school, for trying divquiz out. Every answer goes through the real marker."""
