"""Textbook algorithms that work over every field, and against which the fast paths are tested."""
