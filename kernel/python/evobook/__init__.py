"""Starts the Evobook kernel. Only the `evobook` command is public, not these modules."""


class SetupError(Exception):
    """Something is missing or wrong on this machine; the message says how to fix it."""
