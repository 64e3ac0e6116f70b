"""Dependency parsers: MEGRASP and the native one."""
