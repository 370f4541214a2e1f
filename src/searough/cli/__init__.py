"""The searough command."""
