"""Choosing among readings at the keyboard."""
