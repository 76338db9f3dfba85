"""Post-editing a whole file. The work is kept in the database."""
