"""Validation of %mor and %gra tiers, with the codes of TalkBank's validator."""
