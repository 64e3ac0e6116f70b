"""Taggers: POST and the native one."""
