"""The classic tagger: CLAN's POST."""
