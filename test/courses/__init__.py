"""What a correct phone may go through. Importing a module enters its courses."""
from courses import in_call, repeats, retries, set_up, several
from courses.course import COURSES

__all__ = ["COURSES", "in_call", "repeats", "retries", "set_up", "several"]
