"""Training POST, as CLAN's POSTTRAIN does."""
