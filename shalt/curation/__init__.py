"""Tools for those who keep the knowledge base: look, add, check, measure and exchange."""
