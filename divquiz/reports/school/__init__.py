"""The pages under /school/: the whole school, as its admins see it."""
