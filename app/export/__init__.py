"""A run outside the Lab: as a file, or in a notebook."""
