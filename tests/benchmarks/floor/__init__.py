"""The least that any Django app could do for an answer, on the same server and database."""
