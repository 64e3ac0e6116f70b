"""A grammar's folder; finding and installing one."""
